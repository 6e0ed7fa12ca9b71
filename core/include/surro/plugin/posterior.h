/* The part of a model's table for a Bayesian linear model: an expansion whose coefficients have a
 * normal law, before the runs and after them. Each run is the expansion plus independent noise.
 * All variances here are in units of `scale`. */
#ifndef SURRO_PLUGIN_POSTERIOR_H
#define SURRO_PLUGIN_POSTERIOR_H

#include <surro/plugin/model.h>

typedef struct surro_posterior {
    /* The core sets it: the terms, the constant first, and their means. */
    surro_expansion expansion;
    double scale;
    const double *prior_variances; /* one a term; the prior means are 0 */
    size_t flat;                   /* so many leading terms were fitted with a flat prior instead */
    bool is_tuned;                 /* the prior was fitted to the same runs */
} surro_posterior;

/* The arrays have an item for each point, and `terms` a row for each. */
typedef struct surro_observations {
    surro_matrix terms;
    double *noise;    /* the variance of a run about the expansion */
    double *variance; /* that of the expansion; NULL if it is not wanted */
} surro_observations;

/* All slots are needed, and so is the model's `expansion`. Not for joint models. */
typedef struct surro_posterior_table {
    size_t size;
    /* Its arrays may point into the surrogate's state. */
    surro_status (*summarise)(surro_context *ctx, const surro_surrogate *surrogate,
                              surro_posterior *posterior);
    /* Multiplies `a`, which has a row a term, by the covariance of the coefficients, in place. */
    surro_status (*covary)(surro_context *ctx, const surro_surrogate *surrogate,
                           const surro_matrix *a);
    surro_status (*observe)(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_observations *observations);
    /* Sets the variance of each coefficient, and makes `shifts` in `pool`: for each run a column of
     * the coefficients less what they would be without it. */
    surro_status (*jackknife)(surro_context *ctx, surro_pool *pool,
                              const surro_surrogate *surrogate, double *variances,
                              surro_matrix *shifts);
    /* Takes the place of fit, with the prior of `old`, whose runs are the first of these. It must
     * keep no pointer into `old`. */
    surro_status (*update)(surro_context *ctx, surro_surrogate *surrogate,
                           const surro_surrogate *old);
} surro_posterior_table;

/* These call the slots, for an output that varies; another model gives SURRO_UNSUPPORTED. */
surro_status surro_model_posterior(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   size_t output, surro_posterior *posterior);
surro_status surro_posterior_covary(surro_context *ctx, const surro_model *model, size_t output,
                                    const surro_matrix *a);
surro_status surro_posterior_observe(surro_context *ctx, const surro_model *model, size_t output,
                                     const surro_matrix *x, const surro_observations *observations);
surro_status surro_posterior_jackknife(surro_context *ctx, surro_pool *pool,
                                       const surro_model *model, size_t output, double *variances,
                                       surro_matrix *shifts);

#endif
