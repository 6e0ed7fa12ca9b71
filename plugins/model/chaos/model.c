/* A chaos as the slots of a model: selected terms, with coefficients by least squares. */
#include "chaos.h"
#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "models/paths.h"
#include "models/replicates.h"
#include "polynomials/factors.h"
#include "regress.h"

#include <math.h>

typedef struct chaos_model {
    chaos expansion;
    double *coefficients;
    surro_matrix r_inverse; /* of the QR of the terms at the runs */
    double residual_variance;
} chaos_model;

/* Sets all but the coefficients, which it gives in `scratch`. */
static surro_status solve(surro_context *ctx, surro_pool *scratch, const surro_surrogate *surrogate,
                          regressed *solution)
{
    chaos_model *model = surrogate->base.state;
    const chaos *expansion = &model->expansion;
    const size_t n = surrogate->runs->y.rows;
    SURRO_TRY(regress(ctx, scratch, &expansion->basis, &expansion->terms, surrogate->runs, solution,
                      NULL));
    model->r_inverse = surro_matrix_copy(surrogate->base.pool, &solution->r_inverse);
    model->residual_variance = surro_dot(solution->residuals, solution->residuals, n) /
                               (double)(n - expansion->terms.count);
    return surro_allocated(ctx, surrogate->base.pool);
}

/* The sign of a swing in the tails: it is possible, and there is much more variance under the laws
 * than at the runs. */
static void note_tails(surro_context *ctx, const chaos_model *model, const surro_matrix *y)
{
    const double *c = model->coefficients + 1, sd = surro_deviation(y->values, y->rows);
    const double ratio = surro_dot(c, c, model->expansion.terms.count - 1) / sd / sd;
    if (model->expansion.hidden_error > 0.05 && ratio > 1.4)
        surro_note_as(ctx, "extrapolation",
                      "the expansion has %.2g times the variance of the runs, from tails of the "
                      "inputs that no run checks; its moments and indices may be wrong, so compare "
                      "with 'kriging'",
                      ratio);
}

/* Terms that predict every run from the others to round-off were not found by chance. A fold takes
 * them as they are, where a search among its fewer runs could miss them. */
static surro_status find_exact_whole(surro_context *ctx, const surro_surrogate *surrogate,
                                     const chaos **exact)
{
    enum { SPARE_POINTS = 1 };
    SURRO_SCRATCH(scratch);
    const surro_surrogate *whole = surrogate->whole;
    const chaos_model *model = whole ? whole->base.state : NULL;
    if (!model || model->expansion.terms.count + SPARE_POINTS > count_points(surrogate->runs))
        return SURRO_OK;
    const size_t n = whole->runs->y.rows;
    const double round_off = ROUND_OFF_ERROR * pow(surro_deviation(whole->runs->y.values, n), 2);
    if (model->residual_variance > round_off) return SURRO_OK;
    double *residuals = surro_doubles(scratch, n, 1);
    regressed solution;
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(regress(ctx, scratch, &model->expansion.basis, &model->expansion.terms, whole->runs,
                      &solution, residuals));
    if (surro_dot(residuals, residuals, n) <= round_off * (double)n) *exact = &model->expansion;
    return SURRO_OK;
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    const surro_runs *runs = surrogate->runs;
    chaos_model *model = surrogate->base.state = SURRO_NEW(pool, chaos_model, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    const chaos *exact = NULL;
    regressed solution;
    SURRO_TRY(find_exact_whole(ctx, surrogate, &exact));
    if (exact) model->expansion = *exact;
    if (!exact || solve(ctx, scratch, surrogate, &solution) != SURRO_OK) {
        SURRO_TRY(chaos_select(ctx, &surrogate->base, runs, &model->expansion));
        SURRO_TRY(solve(ctx, scratch, surrogate, &solution));
    }
    model->coefficients =
        surro_duplicate(pool, solution.coefficients, model->expansion.terms.count, sizeof(double));
    SURRO_TRY(surro_allocated(ctx, pool));
    note_tails(ctx, model, &runs->y);
    return SURRO_OK;
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *mean)
{
    const chaos_model *model = surrogate->base.state;
    return tensor_sum(ctx, &model->expansion.basis, &model->expansion.terms, model->coefficients, x,
                      mean->values);
}

/* A column a point: R^-T times its terms, so that products of columns are a' (A'A)^-1 b. */
static surro_status whiten(surro_context *ctx, surro_pool *pool, const chaos_model *model,
                           const surro_matrix *x, surro_matrix *whitened)
{
    const size_t count = model->expansion.terms.count;
    const surro_matrix columns = surro_matrix_new(pool, x->rows, count);
    *whitened = surro_matrix_new(pool, count, x->rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(tensor_columns(ctx, &model->expansion.basis, &model->expansion.terms, x, &columns));
    SURRO_TRY(surro_multiply(ctx, 1, &model->r_inverse, SURRO_TRANSPOSED, &columns,
                             SURRO_TRANSPOSED, 0, whitened));
    return SURRO_OK;
}

/* s^2 (1 + a' (A'A)^-1 a): what the terms leave out is taken as noise, as in any regression. */
static surro_status predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *mean,
                                     const surro_matrix *variance)
{
    SURRO_SCRATCH(scratch);
    const chaos_model *model = surrogate->base.state;
    surro_matrix whitened;
    SURRO_TRY(whiten(ctx, scratch, model, x, &whitened));
    for (size_t i = 0; i < x->rows; i++) {
        const double *w = surro_column(&whitened, i);
        variance->values[i] = model->residual_variance * (1 + surro_dot(w, w, whitened.rows));
    }
    return predict(ctx, surrogate, x, mean);
}

/* With every term of a given degree, nothing was selected. */
static void variance_facts(const surro_surrogate *surrogate, size_t output,
                           surro_variance_facts *facts)
{
    (void)output;
    const surro_value *options = surrogate->base.options;
    const bool is_given =
        surro_get(options, "degree") && surro_is(surro_get(options, "selector"), "method", "all");
    facts->calibration = is_given ? SURRO_AS_GIVEN : SURRO_OPTIMISTIC;
    facts->noise = ((const chaos_model *)surrogate->base.state)->residual_variance;
    facts->has_noise = true;
}

static surro_status covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *a, const surro_matrix *b,
                               const surro_matrix *out)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const chaos_model *model = surrogate->base.state;
    surro_matrix at_a, at_b;
    SURRO_TRY(whiten(ctx, scratch, model, a, &at_a));
    SURRO_TRY(whiten(ctx, scratch, model, b, &at_b));
    SURRO_TRY(surro_multiply(ctx, model->residual_variance, &at_a, SURRO_TRANSPOSED, &at_b,
                             SURRO_PLAIN, 0, out));
    add_white_noise(a, b, model->residual_variance, out);
    return SURRO_OK;
}

static surro_status product_weights(surro_context *ctx, surro_pool *pool,
                                    const surro_surrogate *surrogate, size_t output,
                                    surro_matrix *weights)
{
    (void)output;
    const chaos_model *model = surrogate->base.state;
    const surro_matrix coefficients =
        surro_matrix_view(model->coefficients, model->expansion.terms.count, 1);
    *weights = surro_matrix_copy(pool, &coefficients);
    return surro_allocated(ctx, pool);
}

static surro_status product_factors(surro_context *ctx, const surro_surrogate *surrogate,
                                    size_t output, size_t input, const double *x, size_t first,
                                    const surro_matrix *factors)
{
    (void)output;
    const chaos *expansion = &((const chaos_model *)surrogate->base.state)->expansion;
    return basis_factors(ctx, expansion->basis.bases[input], &expansion->terms, input, x, first,
                         factors);
}

static surro_status gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, const surro_matrix *slopes)
{
    (void)output;
    const chaos_model *model = surrogate->base.state;
    return tensor_gradient(ctx, &model->expansion.basis, &model->expansion.terms,
                           model->coefficients, x, slopes);
}

static surro_status loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const chaos *expansion = &((const chaos_model *)surrogate->base.state)->expansion;
    regressed solution;
    return regress(ctx, scratch, &expansion->basis, &expansion->terms, surrogate->runs, &solution,
                   residuals);
}

static surro_status as_expansion(surro_context *ctx, surro_pool *pool,
                                 const surro_surrogate *surrogate, surro_expansion *expansion)
{
    (void)ctx, (void)pool;
    const chaos_model *model = surrogate->base.state;
    expansion->terms = model->expansion.terms;
    expansion->coefficients = surro_matrix_view(model->coefficients, expansion->terms.count, 1);
    return SURRO_OK;
}

static surro_status as_regression(surro_context *ctx, surro_pool *pool,
                                  const surro_surrogate *surrogate, size_t output,
                                  surro_regression *regression)
{
    (void)output;
    regression->bases = ((const chaos_model *)surrogate->base.state)->expansion.basis.bases;
    return as_expansion(ctx, pool, surrogate, &regression->sum);
}

static surro_status describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    (void)ctx;
    const chaos_model *model = surrogate->base.state;
    chaos_describe(&model->expansion, model->expansion.terms.count, description);
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    (void)ctx;
    const chaos_model *model = surrogate->base.state;
    chaos_save(&model->expansion, model->expansion.terms.count, state);
    surro_put_numbers(state, "coefficients", model->coefficients, model->expansion.terms.count);
    return SURRO_OK;
}

static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    surro_pool *pool = surrogate->base.pool;
    chaos_model *model = surrogate->base.state = SURRO_NEW(pool, chaos_model, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(
        chaos_load(ctx, pool, surrogate->base.options, surrogate->runs, state, &model->expansion));
    const size_t count = model->expansion.terms.count;
    const double *coefficients = NULL;
    SURRO_TRY(surro_read_numbers(ctx, state, "coefficients", count, &coefficients));
    model->coefficients = surro_duplicate(pool, coefficients, count, sizeof *coefficients);
    SURRO_SCRATCH(scratch);
    regressed solution; /* for the variances alone */
    return solve(ctx, scratch, surrogate, &solution);
}

static surro_status write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    const chaos_model *model = surrogate->base.state;
    const surro_terms *terms = &model->expansion.terms;
    const surro_expansion sum = leading_sum(terms, model->coefficients, terms->count);
    return tensor_write_c(ctx, source, &model->expansion.basis, &sum, name);
}

const surro_model_table chaos_model_table = {
    .size = sizeof chaos_model_table,
    .fit = fit,
    .predict = predict,
    .save = save,
    .load = load,
    .describe = describe,
    .predict_variance = predict_variance,
    .gradient = gradient,
    .loo = loo,
    .expansion = as_expansion,
    .covariance = covariance,
    .sample = sample_gaussian,
    .product_weights = product_weights,
    .product_factors = product_factors,
    .write_c = write_c,
    .variance_facts = variance_facts,
    .regression = as_regression,
};
