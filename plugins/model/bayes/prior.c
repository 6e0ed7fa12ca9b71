#include "prior.h"

#include "linalg/blas.h"
#include "polynomials/factors.h"

#include <math.h>

enum { TERMS_A_RUN = 4, MOST_USUAL_TERMS = 8192 };
/* With few inputs or a smooth kernel, the left-out variance would cancel to 0 or less. */
#define LEAST_LEFT_OUT 1e-10

static const surro_value *with_defaults(surro_pool *pool, const surro_value *given)
{
    const bool paper = surro_is(given, "preset", "paper");
    surro_value *options = surro_value_copy(pool, given);
    if (!surro_get(given, "grid"))
        surro_put_text(options, "grid", "%s", paper ? "endpoint" : "gauss");
    if (surro_get(given, "kernel")) return options;
    surro_value *kernel = surro_put_map(options, "kernel");
    surro_put_text(kernel, "method", "matern");
    surro_put_number(kernel, "nu", paper ? 1.5 : 2.5);
    return options;
}

static surro_status split_degrees(surro_context *ctx, surro_pool *pool, recipe *r)
{
    const surro_value *degrees = surro_get(r->options, "degree");
    surro_value *by_input = degrees ? surro_new_list(pool) : NULL;
    for (size_t k = 0; degrees && k < r->inputs->count; k++) {
        const double degree = surro_numbers(degrees)[surro_count(degrees) > 1 ? k : 0];
        if (degree != floor(degree))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'degree' must be a whole number, not %g",
                              degree);
        surro_value *own = surro_value_copy(pool, r->options);
        surro_put_number(own, "degree", degree);
        surro_append(by_input, own);
    }
    r->by_input = by_input;
    return surro_allocated(ctx, pool);
}

static size_t degree_of(const recipe *r, size_t k)
{
    return surro_get_size(options_of(r, k), "degree", 0);
}

surro_status read_recipe(surro_context *ctx, surro_pool *pool, const surro_value *options,
                         const surro_inputs *inputs, size_t runs, recipe *made)
{
    const size_t usual = surro_is(options, "preset", "paper") ? runs : TERMS_A_RUN * runs;
    *made = (recipe){with_defaults(pool, options), inputs,
                     surro_get_size(options, "terms", smaller(usual, MOST_USUAL_TERMS)),
                     surro_doubles(pool, inputs->count, 1), surro_doubles(pool, inputs->count, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < inputs->count; k++) made->theta[k] = USUAL_THETA, made->amplitude[k] = 1;
    return split_degrees(ctx, pool, made);
}

void note_thinned_inputs(surro_context *ctx, const recipe *r)
{
    for (size_t k = 0; k < r->inputs->count; k++)
        if (is_thinned(r->options, r->inputs->laws[k]))
            surro_note_as(ctx, "approximated",
                          "input '%s' has more values than 'nodes', so rare ones may be missed",
                          r->inputs->names[k]);
}

/* Whether input k has the spectrum of the one before it. */
static bool repeats_spectrum(const recipe *r, size_t k)
{
    return k > 0 && r->theta[k] == r->theta[k - 1] && r->amplitude[k] == r->amplitude[k - 1] &&
           degree_of(r, k) == degree_of(r, k - 1) &&
           share_rule(options_of(r, k), r->inputs->laws[k], r->inputs->laws[k - 1]);
}

static surro_status make_spectrum(surro_context *ctx, surro_pool *pool, const recipe *r, size_t k,
                                  const surro_kernel *kernel, spectrum *s)
{
    SURRO_SCRATCH(scratch);
    surro_quadrature rule;
    /* Legendre polynomials are not orthonormal under a law with atoms. */
    const size_t degree = r->inputs->laws[k]->has_atoms ? 0 : degree_of(r, k);
    *s = (spectrum){kernel, r->theta[k], r->amplitude[k], degree,
                    r->positions ? r->positions[k] : k};
    SURRO_TRY(surro_check_cancelled(ctx));
    SURRO_TRY(unit_rule(ctx, scratch, options_of(r, k), r->inputs->laws[k], &rule));
    return decompose(ctx, pool, &rule, s);
}

surro_status prior_new(surro_context *ctx, surro_pool *pool, const recipe *made_from, prior *made)
{
    const surro_inputs *inputs = made_from->inputs;
    const surro_kernel *kernel = NULL;
    *made = (prior){*made_from, SURRO_NEW(pool, spectrum, inputs->count)};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_kernel_new(ctx, pool, surro_get(made_from->options, "kernel"), &kernel));
    for (size_t k = 0; k < inputs->count; k++) {
        if (!kernel->differs_by_input && repeats_spectrum(made_from, k))
            made->spectra[k] = made->spectra[k - 1];
        else
            SURRO_TRY_AT(ctx, make_spectrum(ctx, pool, made_from, k, kernel, &made->spectra[k]),
                         "input '%s'", inputs->names[k]);
    }
    return truncate_prior(ctx, pool, made);
}

surro_status prior_copy(surro_context *ctx, surro_pool *pool, const prior *old,
                        const surro_inputs *inputs, prior *copy)
{
    const size_t d = inputs->count, count = old->terms.count;
    const recipe *r = &old->made_from;
    *copy = (prior){
        {surro_value_copy(pool, r->options), inputs, r->wanted,
         surro_duplicate(pool, r->theta, d, sizeof(double)),
         surro_duplicate(pool, r->amplitude, d, sizeof(double)), r->nugget,
         .by_input = r->by_input ? surro_value_copy(pool, r->by_input) : NULL},
        SURRO_NEW(pool, spectrum, d),
        {count, surro_duplicate(pool, old->terms.start, count + 1, sizeof(size_t)),
         surro_duplicate(pool, old->terms.factors, old->terms.start[count], sizeof(surro_factor))},
        old->flat,
        surro_duplicate(pool, old->variances, count, sizeof(double))};
    SURRO_TRY(surro_allocated(ctx, pool));
    const surro_kernel *kernel = NULL;
    SURRO_TRY(surro_kernel_new(ctx, pool, surro_get(r->options, "kernel"), &kernel));
    for (size_t k = 0; k < d; k++) copy->spectra[k] = spectrum_copy(pool, &old->spectra[k], kernel);
    return surro_allocated(ctx, pool);
}

/* Multiplies the terms by their factors in input k, and `whole` by its prior variance. */
static surro_status multiply_by_input(surro_context *ctx, const prior *p, size_t k, const double *x,
                                      const surro_matrix *values, double *whole)
{
    SURRO_SCRATCH(scratch);
    const size_t n = values->rows;
    size_t highest = 0;
    for (size_t t = 0; t < p->terms.count; t++)
        if (degree_in(&p->terms, t, k) > highest) highest = degree_in(&p->terms, t, k);
    const surro_matrix functions = surro_matrix_new(scratch, n, highest + 1);
    double *u = surro_doubles(scratch, n, 1), *own = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    to_kernel_scale(options_of(&p->made_from, k), p->made_from.inputs->laws[k], n, x, u);
    SURRO_TRY(spectrum_at(ctx, &p->spectra[k], u, &functions, whole ? own : NULL));
    for (size_t t = 0; t < p->terms.count; t++) {
        const size_t degree = degree_in(&p->terms, t, k);
        const double *factor = surro_column(&functions, degree);
        double *term = surro_column(values, t);
        for (size_t i = 0; degree > 0 && i < n; i++) term[i] *= factor[i];
    }
    for (size_t i = 0; whole && i < n; i++) whole[i] *= own[i];
    return SURRO_OK;
}

/* Turns the whole variance at each point into the part that is noise. */
static surro_status leave_out(surro_context *ctx, const prior *p, const surro_matrix *values,
                              double *whole)
{
    SURRO_SCRATCH(scratch);
    double *kept = surro_doubles(scratch, values->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t t = 0; t < values->columns; t++) {
        const double *term = surro_column(values, t), variance = p->variances[t];
        for (size_t i = 0; i < values->rows; i++) kept[i] += variance * term[i] * term[i];
    }
    for (size_t i = 0; i < values->rows; i++)
        whole[i] = fmax(whole[i] - kept[i], LEAST_LEFT_OUT * whole[i]) + p->made_from.nugget;
    return SURRO_OK;
}

surro_status prior_at(surro_context *ctx, const prior *p, const surro_matrix *x,
                      const surro_matrix *values, double *noise)
{
    surro_matrix_fill(values, 1);
    for (size_t i = 0; noise && i < x->rows; i++) noise[i] = 1;
    for (size_t k = 0; k < x->columns; k++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(multiply_by_input(ctx, p, k, surro_column(x, k), values, noise));
    }
    return noise ? leave_out(ctx, p, values, noise) : SURRO_OK;
}
