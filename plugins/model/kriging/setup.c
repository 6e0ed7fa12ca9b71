#include "setup.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"

#include <math.h>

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
    setup->data.x = process_points(pool, setup->model, count ? count : x->columns, x);
    return surro_allocated(ctx, pool);
}

static surro_status set_up_logs(surro_context *ctx, const surro_surrogate *surrogate,
                                bool sees_logs, kriging *model)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    const surro_matrix *x = &model->points.x;
    const power_map **logs = SURRO_NEW(pool, const power_map *, x->columns);
    double *seen = surro_doubles(scratch, x->rows, 1);
    model->spreads = surro_doubles(pool, x->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < x->columns; k++) {
        const double *column = surro_column(x, k);
        power_map map;
        if (sees_logs && surrogate->runs->inputs->laws[k]->is_logarithmic &&
            map_by_logarithm(k, column, x->rows, &map)) {
            apply_map(&map, column, x->rows, seen, NULL);
            logs[k] = surro_duplicate(pool, &map, 1, sizeof map);
            model->logs = logs, column = seen;
        }
        model->spreads[k] = surro_deviation(column, x->rows);
    }
    return surro_allocated(ctx, pool);
}

/* An option with a number for each input, such as a period, may be a distance in its units. */
static bool has_distances(surro_context *ctx,
                          const surro_value *spec) /* NOLINT(misc-no-recursion) */
{
    const surro_method *kernel = NULL;
    const char *name = surro_text(surro_get(spec, "method"));
    if (name && surro_find_method(ctx, SURRO_KERNEL, name, &kernel) == SURRO_OK)
        for (const surro_option *option = kernel->options; option->name; option++)
            if (option->type == SURRO_OPTION_PER_INPUT ||
                option->type == SURRO_OPTION_TUNABLE_PER_INPUT)
                return true;
    for (size_t i = 0; surro_item(spec, i); i++)
        if (has_distances(ctx, surro_item(spec, i))) return true;
    return false;
}

/* What a user gives in an input's units keeps its meaning. */
static bool wants_logs(surro_context *ctx, const surro_value *options)
{
    const surro_value *asked = surro_get(options, "log_inputs");
    if (asked) return surro_boolean(asked);
    return !surro_get(options, "lengths") && !has_distances(ctx, surro_get(options, "kernel"));
}

static surro_status set_up_points(surro_context *ctx, const surro_surrogate *surrogate,
                                  bool is_tuned, kriging_setup *setup)
{
    kriging_points *points = &setup->model->points;
    SURRO_TRY(gather_points(ctx, surrogate, setup->model->unit, points));
    const size_t n = points->count;
    /* The factor; and while it is tuned, the correlations and room for a third. */
    SURRO_TRY(require_squares(ctx, n, is_tuned ? 3 : 1));
    setup->data.x = n == points->x.rows
                        ? points->x
                        : surro_matrix_pick(surrogate->base.pool, &points->x, points->used, n, NULL,
                                            points->x.columns);
    return surro_allocated(ctx, surrogate->base.pool);
}

surro_status set_up_kriging(surro_context *ctx, surro_surrogate *surrogate,
                            const surro_value *state, size_t most_columns, kriging_setup *setup)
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
    SURRO_TRY(set_up_points(ctx, surrogate, !state, setup));
    SURRO_TRY(set_up_logs(
        ctx, surrogate,
        state ? surro_boolean(surro_get(state, "log_inputs")) : wants_logs(ctx, options), model));
    SURRO_TRY(surro_find_hyperparameters(ctx, pool, surro_get(options, "kernel"), runs,
                                         &setup->data.tuned));
    SURRO_TRY(surro_trend_new(ctx, pool, trend, runs, surro_get(state, "trend"), &model->trend));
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
    SURRO_TRY(process_condition(ctx, &model->gp, at, jitter));
    /* A user's kernel may be a covariance, and the variances are right for that too. */
    double itself = 1;
    const surro_matrix point = surro_rows_view(&data.x, 0, 1), r = surro_matrix_view(&itself, 1, 1);
    SURRO_TRY(surro_correlate(ctx, model->gp.kernel,
                              &(surro_pairs){point, point, at->lengths, data.inputs}, &r));
    model->is_nonstationary = fabs(itself - 1) > 1e-12;
    return SURRO_OK;
}
