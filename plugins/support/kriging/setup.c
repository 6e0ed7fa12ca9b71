#include "kriging/setup.h"

#include "numerics/least_squares.h"
#include "numerics/linear.h"

/* Two matrices of this size squared take 6.4 GB. */
enum { MOST_RUNS = 20000 };

static surro_status set_up_noise(surro_context *ctx, const surro_surrogate *surrogate,
                                 kriging_setup *setup)
{
    const surro_value *options = surrogate->base.options, *given = surro_get(options, "noise");
    const size_t n = surrogate->runs->x.rows;
    for (size_t i = 0; i < surro_count(given); i++)
        setup->noise_is_known |= surro_numbers(given)[i] > 0;
    /* To a process that does not see an input, whatever that input does is noise. */
    const bool is_noisy =
        surrogate->runs->has_replicates || setup->data.x.columns < surrogate->runs->x.columns;
    const bool estimated =
        surro_is(options, "noise", "estimate") || (surro_is(options, "noise", "auto") && is_noisy);
    if (!estimated && !setup->noise_is_known) return SURRO_OK;
    double *noise = surro_doubles(surrogate->base.pool, n, 1);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    const double unit = setup->model->unit;
    for (size_t i = 0; i < n; i++)
        noise[i] =
            estimated ? 1 : surro_numbers(given)[surro_count(given) > 1 ? i : 0] / unit / unit;
    setup->data.noise = noise;
    return SURRO_OK;
}

/* Lists the columns that do not depend on earlier ones. Taking the first column's share out of y
 * changes no result, and saves the digits that a large mean would cost. */
static surro_status keep_independent(surro_context *ctx, const surro_matrix *f, double *y,
                                     kriging_setup *setup, size_t *count)
{
    SURRO_SCRATCH(scratch);
    const size_t n = f->rows;
    least_squares fit = least_squares_new(scratch, y, n, smaller(f->columns, n));
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t j = 0; j < f->columns; j++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (!least_squares_add(&fit, surro_column(f, j), ANY_INDEPENDENT)) continue;
        setup->model->columns[fit.count - 1] = j;
        if (fit.count == 1) {
            least_squares_coefficients(&fit, &setup->shift);
            add_scaled(-setup->shift, surro_column(f, j), y, n);
        }
        if (!setup->exact_terms && dot(fit.residual, fit.residual, n) < ROUND_OFF_ERROR * (double)n)
            setup->exact_terms = fit.count;
    }
    *count = fit.count;
    if (fit.count < n) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "too few runs: a trend of %zu terms needs more than %zu",
                      f->columns, n);
}

static surro_status set_up_trend(surro_context *ctx, const surro_surrogate *surrogate,
                                 size_t most_columns, kriging_setup *setup)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    kriging *model = setup->model;
    const surro_runs *runs = surrogate->runs;
    const size_t n = runs->x.rows;
    const surro_matrix f = surro_matrix_new(scratch, n, smaller(model->trend->count, most_columns));
    SURRO_TRY(surro_allocated(ctx, scratch));
    double *y = surro_doubles(pool, n, 1);
    model->columns = SURRO_NEW(pool, size_t, f.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) y[i] = (runs->y.values[i] - model->trend->offset) / model->unit;
    SURRO_TRY(surro_trend_evaluate(ctx, model->trend, &runs->x, &f));
    SURRO_TRY(surro_require_finite(ctx, &f, "the trend"));
    size_t count = 0;
    SURRO_TRY(keep_independent(ctx, &f, y, setup, &count));
    setup->data.y = y;
    setup->data.f = surro_matrix_pick(pool, &f, NULL, n, model->columns, count);
    return surro_allocated(ctx, pool);
}

/* Lists the inputs on which some column of the trend depends. */
static surro_status list_trend_inputs(surro_context *ctx, const surro_trend *trend, size_t *inputs,
                                      size_t *count)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *x = &trend->runs->x;
    const surro_matrix factors = surro_matrix_new(scratch, x->rows, trend->count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < x->columns; k++) {
        SURRO_TRY(surro_trend_factors(ctx, trend, k, surro_column(x, k), 0, &factors));
        bool varies = false;
        for (size_t j = 0; j < factors.columns && !varies; j++)
            varies = surro_deviation(surro_column(&factors, j), x->rows) > 0;
        if (varies) inputs[(*count)++] = k;
    }
    return SURRO_OK;
}

/* A constant trend says nothing about the inputs, so all of them stay. */
static surro_status set_up_inputs(surro_context *ctx, const surro_surrogate *surrogate,
                                  kriging_setup *setup)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_matrix *x = &surrogate->runs->x;
    size_t *inputs = setup->model->inputs = SURRO_NEW(pool, size_t, x->columns), count = 0;
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < x->columns; k++) inputs[k] = k;
    if (surro_boolean(surro_get(surrogate->base.options, "drop_inputs")))
        SURRO_TRY(list_trend_inputs(ctx, setup->model->trend, inputs, &count));
    setup->data.inputs = inputs;
    setup->data.x = count ? surro_matrix_pick(pool, x, NULL, x->rows, inputs, count) : *x;
    return surro_allocated(ctx, pool);
}

surro_status set_up_kriging(surro_context *ctx, surro_surrogate *surrogate,
                            const surro_value *trend_state, size_t most_columns,
                            kriging_setup *setup)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *options = surrogate->base.options;
    const surro_runs *runs = surrogate->runs;
    if (runs->x.rows > MOST_RUNS)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "%zu runs are more than Kriging's limit of %d; use the model 'pce'",
                          runs->x.rows, MOST_RUNS);
    /* The factor; and while it is tuned, the correlations and room for a third. */
    const double squares = (trend_state ? 1.0 : 3.0) * (double)runs->x.rows * (double)runs->x.rows;
    SURRO_TRY(
        surro_require_memory(ctx, squares * sizeof(double), "use the model 'pce', or fewer runs"));
    const kriging_variant *variant = surrogate->base.method->data;
    const surro_value *trend = variant->trend(pool, options);
    kriging *model = surrogate->base.state = SURRO_NEW(pool, kriging, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    *setup = (kriging_setup){.model = model};
    model->unit = surro_deviation(runs->y.values, runs->y.rows);
    SURRO_TRY(surro_kernel_new(ctx, pool, surro_get(options, "kernel"), &setup->data.kernel));
    SURRO_TRY(surro_trend_new(ctx, pool, trend, runs, trend_state, &model->trend));
    SURRO_TRY(set_up_trend(ctx, surrogate, most_columns, setup));
    SURRO_TRY(set_up_inputs(ctx, surrogate, setup));
    return set_up_noise(ctx, surrogate, setup);
}

surro_status condition_kriging(surro_context *ctx, const surro_surrogate *surrogate,
                               const kriging_setup *setup, size_t terms,
                               const process_parameters *at, double jitter)
{
    kriging *model = setup->model;
    const process_data data = with_prefix(&setup->data, terms);
    model->width = terms ? model->columns[terms - 1] + 1 : 0;
    model->gp = process_new(surrogate->base.pool, &data, false);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    return process_condition(ctx, &model->gp, at, jitter);
}
