/* The ways to a fitted model. A file holds only what the prior is made from: loading solves again.
 */
#include "blm.h"
#include "linalg/blas.h"
#include "tune.h"

#include <math.h>

/* With fewer runs an input, fitted kernels are less reliable than the usual one. */
enum { RUNS_TO_TUNE = 10 };
/* In the terms at the runs: 1 GB. */
#define MOST_NUMBERS 0x1p27
#define FIRST_NUGGET 1e-3
#define LINEAR_THETA 0.1

surro_status regressors_of(surro_context *ctx, surro_pool *pool, const surro_surrogate *surrogate,
                           size_t first, double offset, regressors *runs)
{
    const prior *p = &state_of(surrogate)->prior;
    const size_t n = surrogate->runs->x.rows - first;
    if ((double)surrogate->runs->x.rows * (double)p->terms.count > MOST_NUMBERS)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu runs by %zu terms are too many; lower 'terms'",
                          surrogate->runs->x.rows, p->terms.count);
    const surro_matrix x = surro_rows_view(&surrogate->runs->x, first, n);
    *runs = (regressors){surro_matrix_new(pool, n, p->terms.count), surro_doubles(pool, n, 1),
                         surro_doubles(pool, n, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) runs->y[i] = surrogate->runs->y.values[first + i] - offset;
    return prior_at(ctx, p, &x, &runs->terms, runs->noise);
}

/* Terms with a flat prior must be settled by the runs alone. */
static surro_status check_trend(surro_context *ctx, const regressors *runs, size_t flat)
{
    SURRO_SCRATCH(scratch);
    const size_t n = runs->terms.rows;
    if (n <= flat)
        return SURRO_FAIL_AS(
            ctx, SURRO_INVALID, "too_few_runs",
            "too few runs: %zu, for %zu polynomial terms; lower 'degree' or 'terms'", n, flat);
    const surro_matrix trend = surro_matrix_pick(scratch, &runs->terms, NULL, n, NULL, flat);
    const surro_matrix r = surro_matrix_new(scratch, flat, flat);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_qr(ctx, &trend, &r));
    for (size_t t = 0; t < flat; t++)
        if (fabs(*element(&r, t, t)) < 1e-9 * sqrt((double)n))
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "the runs cannot tell the polynomial terms apart; lower 'degree'");
    return SURRO_OK;
}

static surro_status conclude(surro_context *ctx, blm *model, size_t n)
{
    const size_t count = model->prior.terms.count;
    model->solution.mean[0] += model->offset;
    model->scale = model->solution.squares / (double)(n - model->prior.flat);
    if (isfinite(model->scale) &&
        isfinite(surro_dot(model->solution.mean, model->solution.mean, count)))
        return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "the posterior is not finite");
}

static surro_status solve(surro_context *ctx, surro_surrogate *surrogate, const recipe *r,
                          bool is_tuned)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    const size_t n = surrogate->runs->y.rows;
    blm *model = surrogate->base.state = SURRO_NEW(pool, blm, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    *model = (blm){.is_tuned = is_tuned, .offset = surro_mean(surrogate->runs->y.values, n)};
    regressors runs;
    SURRO_TRY(prior_new(ctx, pool, r, &model->prior));
    SURRO_TRY(regressors_of(ctx, scratch, surrogate, 0, model->offset, &runs));
    SURRO_TRY(check_trend(ctx, &runs, model->prior.flat));
    const bool dual = surro_is(r->options, "solve", "auto") ? model->prior.terms.count > n
                                                            : surro_is(r->options, "solve", "dual");
    model->solution = (solution){dual ? &dual_form : &primal_form, &model->prior};
    SURRO_TRY(model->solution.form->solve(ctx, pool, &runs, &model->solution));
    return conclude(ctx, model, n);
}

static surro_status usual_recipe(surro_context *ctx, const surro_surrogate *surrogate, recipe *r)
{
    return read_recipe(ctx, surrogate->base.pool, surrogate->base.options, surrogate->runs->inputs,
                       surrogate->runs->y.rows, r);
}

/* Giving numbers for either of theta and amplitude holds both, unless the other is "estimate". A
 * fold counts the runs of the whole, or cross-validation would score another kind of model. */
static freedom what_to_tune(const surro_surrogate *surrogate)
{
    const surro_value *options = surrogate->base.options;
    const surro_runs *runs = surrogate->runs;
    const size_t n = (surrogate->whole ? surrogate->whole->runs : runs)->x.rows;
    const surro_value *theta = surro_get(options, "theta");
    const surro_value *amplitude = surro_get(options, "amplitude");
    const bool by_default = !surro_numbers(theta) && !surro_numbers(amplitude) &&
                            !surro_get(options, "preset") &&
                            (theta || amplitude || n >= RUNS_TO_TUNE * runs->x.columns);
    return (freedom){by_default || surro_text(theta), by_default || surro_text(amplitude),
                     surro_is(options, "nugget", "estimate") ||
                         (surro_is(options, "nugget", "auto") && runs->replicates)};
}

static void copy_numbers(double *to, const double *from, size_t count)
{
    for (size_t k = 0; from && k < count; k++) to[k] = from[k];
}

static bool has_two_values(const double *x, size_t n)
{
    double other = x[0];
    for (size_t i = 1; i < n; i++) {
        if (x[i] != x[0] && other != x[0] && x[i] != other) return false;
        if (x[i] != x[0]) other = x[i];
    }
    return true;
}

/* Two values of an input say nothing of its length scale, and a short one would sag between them.
 * It gets one so long that it acts linearly, and the amplitude that keeps the variance between the
 * two, which for the usual kernel is about theta^2 / (1 + theta^2). More than 1 would bring the
 * curved terms back, in products. */
static void straighten_two_levels(const surro_runs *runs, const recipe *r)
{
    for (size_t k = 0; k < runs->x.columns; k++) {
        if (runs->inputs->laws[k]->has_atoms ||
            !has_two_values(surro_column(&runs->x, k), runs->x.rows))
            continue;
        const double between = fmin(r->amplitude[k] / (1 + pow(r->theta[k], -2)), 1);
        r->amplitude[k] = fmax(between * (1 + pow(LINEAR_THETA, -2)), 1e-7);
        r->theta[k] = LINEAR_THETA;
    }
}

surro_status blm_fit(surro_context *ctx, surro_surrogate *surrogate)
{
    const surro_value *options = surrogate->base.options;
    const size_t d = surrogate->runs->x.columns;
    const freedom is_free = what_to_tune(surrogate);
    recipe r;
    SURRO_TRY(usual_recipe(ctx, surrogate, &r));
    copy_numbers(r.theta, surro_numbers(surro_get(options, "theta")), d);
    copy_numbers(r.amplitude, surro_numbers(surro_get(options, "amplitude")), d);
    copy_numbers(&r.nugget, surro_numbers(surro_get(options, "nugget")), 1);
    if (is_free.nugget) r.nugget = FIRST_NUGGET;
    if (is_free.nugget && surro_is(options, "nugget", "auto"))
        surro_note_as(ctx, "repeated_runs",
                      "runs at the same point differ, so their noise is estimated");
    note_thinned_inputs(ctx, &r);
    SURRO_TRY(tune(ctx, surrogate->runs, is_free, &r));
    if (!surro_get(options, "kernel") && !surro_get(options, "preset") &&
        !surro_numbers(surro_get(options, "theta")) &&
        !surro_numbers(surro_get(options, "amplitude")))
        straighten_two_levels(surrogate->runs, &r);
    return solve(ctx, surrogate, &r, is_free.theta || is_free.amplitude);
}

surro_status blm_update(surro_context *ctx, surro_surrogate *surrogate, const surro_surrogate *old)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    const blm *before = state_of(old);
    blm *model = surrogate->base.state = surro_duplicate(pool, before, 1, sizeof *before);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(prior_copy(ctx, pool, &before->prior, surrogate->runs->inputs, &model->prior));
    regressors added;
    SURRO_TRY(regressors_of(ctx, scratch, surrogate, old->runs->x.rows, model->offset, &added));
    model->solution = (solution){before->solution.form, &model->prior};
    SURRO_TRY(model->solution.form->update(ctx, pool, &before->solution, &added, &model->solution));
    return conclude(ctx, model, surrogate->runs->y.rows);
}

surro_status blm_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    (void)ctx;
    const recipe *r = &state_of(surrogate)->prior.made_from;
    surro_put_numbers(state, "theta", r->theta, r->inputs->count);
    surro_put_numbers(state, "amplitude", r->amplitude, r->inputs->count);
    surro_put_number(state, "nugget", r->nugget);
    surro_put_number(state, "terms", (double)r->wanted);
    surro_put_number(state, "tuned", state_of(surrogate)->is_tuned);
    return SURRO_OK;
}

static surro_status read_parameters(surro_context *ctx, const surro_value *state, const char *key,
                                    size_t count, double *parameters)
{
    const double *saved = NULL;
    SURRO_TRY(surro_read_numbers(ctx, state, key, count, &saved));
    for (size_t k = 0; k < count; k++)
        if (!(saved[k] >= 1e-9 && saved[k] <= 1e6))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' is out of range", key);
    copy_numbers(parameters, saved, count);
    return SURRO_OK;
}

surro_status blm_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    recipe r;
    size_t is_tuned = 0;
    SURRO_TRY(usual_recipe(ctx, surrogate, &r));
    SURRO_TRY(read_parameters(ctx, state, "theta", r.inputs->count, r.theta));
    SURRO_TRY(read_parameters(ctx, state, "amplitude", r.inputs->count, r.amplitude));
    SURRO_TRY(surro_read_number(ctx, state, "nugget", 0, 1e6, &r.nugget));
    SURRO_TRY(surro_read_size(ctx, state, "terms", MOST_WANTED_TERMS, &r.wanted));
    SURRO_TRY(surro_read_size(ctx, state, "tuned", 1, &is_tuned));
    return solve(ctx, surrogate, &r, is_tuned);
}
