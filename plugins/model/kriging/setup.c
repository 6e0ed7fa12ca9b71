#include "setup.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"

/* Two matrices of this size squared take 6.4 GB. */
enum { MOST_POINTS = 20000 };

/* Those of the points in use; check with surro_allocated. */
static double *used_values(surro_pool *pool, const kriging_points *points, double *values)
{
    const surro_matrix all = surro_matrix_view(values, points->x.rows, 1);
    return surro_matrix_pick(pool, &all, points->used, points->count, NULL, 1).values;
}

static surro_status set_up_noise(surro_context *ctx, const surro_surrogate *surrogate,
                                 kriging_setup *setup)
{
    const surro_value *options = surrogate->base.options;
    const surro_runs *runs = surrogate->runs;
    const kriging_points *points = &setup->model->points;
    /* To a process that does not see an input, whatever that input does is noise. */
    const bool is_noisy = runs->replicates || setup->data.x.columns < runs->x.columns;
    const bool estimated =
        surro_is(options, "noise", "estimate") || (surro_is(options, "noise", "auto") && is_noisy);
    if (!estimated && !points->noise_is_known) return SURRO_OK;
    setup->data.noise = used_values(surrogate->base.pool, points, points->noise);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    if (!estimated) return SURRO_OK;
    setup->data.scatter = scatter_of(runs, points, setup->model->unit);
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
            surro_add_scaled(-setup->shift, surro_column(f, j), y, n);
        }
        const double squares =
            surro_dot(fit.residual, fit.residual, n) + setup->data.scatter.squares;
        if (!setup->exact_terms && squares < ROUND_OFF_ERROR * (double)n)
            setup->exact_terms = fit.count;
    }
    *count = fit.count;
    const bool has_spare_runs = setup->model->trend->runs->replicates && setup->data.noise;
    if (fit.count < n || has_spare_runs) return SURRO_OK;
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, "too_few_runs",
                         "too few runs: a trend of %zu terms needs more than %zu distinct points",
                         f->columns, n);
}

static surro_status set_up_trend(surro_context *ctx, const surro_surrogate *surrogate,
                                 const surro_matrix *x, size_t most_columns, kriging_setup *setup)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    kriging *model = setup->model;
    const size_t n = x->rows;
    /* Terms that were selected on all the points may be too many for a part. */
    if (n < model->points.x.rows && model->trend->base.method->trend->load)
        most_columns = smaller(most_columns, n / 2);
    const surro_matrix f = surro_matrix_new(scratch, n, smaller(model->trend->count, most_columns));
    SURRO_TRY(surro_allocated(ctx, scratch));
    double *y = used_values(pool, &model->points, model->points.means);
    model->columns = SURRO_NEW(pool, size_t, f.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) y[i] = (y[i] - model->trend->offset) / model->unit;
    SURRO_TRY(surro_trend_evaluate(ctx, model->trend, x, &f));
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
    const surro_matrix *x = &setup->data.x;
    size_t *inputs = setup->model->inputs = SURRO_NEW(pool, size_t, x->columns), count = 0;
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < x->columns; k++) inputs[k] = k;
    if (surro_boolean(surro_get(surrogate->base.options, "drop_inputs")))
        SURRO_TRY(list_trend_inputs(ctx, setup->model->trend, inputs, &count));
    setup->data.inputs = inputs;
    if (count) setup->data.x = surro_matrix_pick(pool, x, NULL, x->rows, inputs, count);
    return surro_allocated(ctx, pool);
}

static surro_status set_up_points(surro_context *ctx, const surro_surrogate *surrogate,
                                  bool is_tuned, kriging_setup *setup)
{
    kriging_points *points = &setup->model->points;
    SURRO_TRY(gather_points(ctx, surrogate, setup->model->unit, points));
    const size_t n = points->count;
    if (n > MOST_POINTS)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "%zu points are more than Kriging's limit of %d; use the model 'pce', or "
                          "set 'max_points'",
                          n, MOST_POINTS);
    /* The factor; and while it is tuned, the correlations and room for a third. */
    const double squares = (is_tuned ? 3.0 : 1.0) * (double)n * (double)n;
    SURRO_TRY(surro_require_memory(ctx, squares * sizeof(double),
                                   "use the model 'pce', or set 'max_points'"));
    setup->data.x = n == points->x.rows
                        ? points->x
                        : surro_matrix_pick(surrogate->base.pool, &points->x, points->used, n, NULL,
                                            points->x.columns);
    return surro_allocated(ctx, surrogate->base.pool);
}

surro_status set_up_kriging(surro_context *ctx, surro_surrogate *surrogate,
                            const surro_value *trend_state, size_t most_columns,
                            kriging_setup *setup)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *options = surrogate->base.options;
    const surro_runs *runs = surrogate->runs;
    const kriging_variant *variant = surrogate->base.method->data;
    const surro_value *trend = variant->trend(pool, options);
    kriging *model = surrogate->base.state = SURRO_NEW(pool, kriging, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    *setup = (kriging_setup){.model = model};
    model->unit = surro_deviation(runs->y.values, runs->y.rows);
    SURRO_TRY(set_up_points(ctx, surrogate, !trend_state, setup));
    SURRO_TRY(surro_find_hyperparameters(ctx, pool, surro_get(options, "kernel"), runs,
                                         &setup->data.tuned));
    SURRO_TRY(surro_trend_new(ctx, pool, trend, runs, trend_state, &model->trend));
    const surro_matrix in_all_inputs = setup->data.x;
    SURRO_TRY(set_up_inputs(ctx, surrogate, setup));
    SURRO_TRY(set_up_noise(ctx, surrogate, setup));
    return set_up_trend(ctx, surrogate, &in_all_inputs, most_columns, setup);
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
