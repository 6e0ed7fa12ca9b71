/* The prior of Pronzato's (2017) Bayesian linear model: the products of one eigenfunction an input
 * that have the largest variances. What the others would add is taken as noise. */
#ifndef BAYES_PRIOR_H
#define BAYES_PRIOR_H

#include "spectrum.h"

#define USUAL_THETA 2.0
enum { MOST_WANTED_TERMS = 16384 };

/* clang-format off */
#define PRIOR_OPTIONS(degree_type) \
    {"preset", SURRO_OPTION_CHOICE, NULL, "paper", "other defaults: Matérn 3/2, theta = 2, the endpoint grid and one term a run"}, \
    {"kernel", SURRO_OPTION_SPEC, NULL, "kernel", "the kernel of each input, on its probability or normal score; Matérn 5/2"}, \
    {"degree", degree_type, NULL, "[0, 10]", "of the polynomials in each input that get a flat prior; 0"}, \
    {"terms", SURRO_OPTION_INTEGER, NULL, "[2, 16384]", "how many to keep, before ties are added; four a run"}, \
    {"nodes", SURRO_OPTION_INTEGER, NULL, "[2, 2000]", "of the quadrature in each input; 100"}, \
    {"grid", SURRO_OPTION_CHOICE, NULL, "gauss|midpoint|endpoint", "where those nodes lie; gauss"}
/* clang-format on */

/* What a prior is made from. */
typedef struct recipe {
    const surro_value *options; /* with `kernel` and `grid` filled in */
    const surro_inputs *inputs; /* all of which vary */
    size_t wanted;              /* terms, before ties */
    double *theta, *amplitude;  /* one an input */
    double nugget;              /* the variance of the outputs' noise, over the scale */
    const size_t *positions; /* of the inputs in the kernel's options, or NULL for 0, 1, 2, ... */
    const surro_value *by_input; /* `options` with each input's own degree; NULL if none is given */
} recipe;

static inline const surro_value *options_of(const recipe *r, size_t k)
{
    return r->by_input ? surro_item(r->by_input, k) : r->options;
}

/* From PRIOR_OPTIONS, for so many runs, with theta = 2, amplitudes of 1 and no noise. */
surro_status read_recipe(surro_context *ctx, surro_pool *pool, const surro_value *options,
                         const surro_inputs *inputs, size_t runs, recipe *made);
void note_thinned_inputs(surro_context *ctx, const recipe *r);

typedef struct prior {
    recipe made_from;
    spectrum *spectra; /* one an input */
    surro_terms terms; /* the constant, then the rest of the trend, then the others */
    size_t flat;       /* how many terms the trend has */
    double *variances; /* one a term */
} prior;

surro_status prior_new(surro_context *ctx, surro_pool *pool, const recipe *made_from, prior *made);
/* The same prior in another pool, for the same laws at another address. */
surro_status prior_copy(surro_context *ctx, surro_pool *pool, const prior *old,
                        const surro_inputs *inputs, prior *copy);

/* Sets a column of `values` for each term. `noise`, unless it is NULL, gets the variance at each
 * point that the terms leave out, (3.11), with the nugget. */
surro_status prior_at(surro_context *ctx, const prior *p, const surro_matrix *x,
                      const surro_matrix *values, double *noise);

/* Sets the terms, their variances and `flat` from the spectra: (4.5). */
surro_status truncate_prior(surro_context *ctx, surro_pool *pool, prior *p);
/* The share of the prior variance in exactly the `count` largest terms: rho of (4.7). */
surro_status captured_share(surro_context *ctx, const prior *p, size_t count, double *share);

#endif
