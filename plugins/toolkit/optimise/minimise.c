#include <surro/toolkit/minimise.h>

#include <math.h>
#include <nlopt.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <surro/pool.h>

typedef struct search {
    surro_context *ctx;
    const surro_minimisation *problem;
    nlopt_opt optimiser;
    surro_status status;
    double *best, lowest, highest;
    double mark;  /* the lowest value at the last gain that mattered */
    size_t stale; /* evaluations since then */
} search;

static void keep_best(search *state, const double *x, double value)
{
    if (value < state->lowest) {
        memcpy(state->best, x, state->problem->size * sizeof *x);
        state->lowest = value;
    }
    state->highest = fmax(state->highest, value);
    state->stale++;
    if (value < state->mark - state->problem->tolerance) state->mark = value, state->stale = 0;
}

static double evaluate(unsigned size, const double *x, double *gradient, void *data)
{
    search *state = data;
    double value = NAN;
    surro_status status = surro_check_cancelled(state->ctx);
    if (status == SURRO_OK)
        status = state->problem->function(state->ctx, state->problem->data, x, &value, gradient);
    if (status == SURRO_NUMERIC && isfinite(state->lowest)) {
        value = state->highest + 1;
        if (gradient) memset(gradient, 0, size * sizeof *gradient);
    } else if (status != SURRO_OK) state->status = status;
    keep_best(state, x, value);
    if (state->status != SURRO_OK || state->stale >= state->problem->patience)
        nlopt_force_stop(state->optimiser);
    return value;
}

static void destroy(void *optimiser)
{
    nlopt_destroy(optimiser);
}

/* A step ends at the first bound that it meets. So each variable that starts a hair from its bound,
 * as a rounded optimum does, would use up an evaluation with no gain. */
static double snapped(double x, double lower, double upper)
{
    const double hair = 1e-4 * (upper - lower);
    if (x < lower + hair) return lower;
    return x > upper - hair ? upper : x;
}

surro_status surro_minimise(surro_context *ctx, const surro_minimisation *problem, double *x,
                            double *value)
{
    SURRO_SCRATCH(scratch);
    search state = {.ctx = ctx, .problem = problem, .best = x};
    state.lowest = state.mark = INFINITY;
    state.highest = -INFINITY;
    double *trial = surro_duplicate(scratch, x, problem->size, sizeof *x);
    state.optimiser = nlopt_create(NLOPT_LD_LBFGS, (unsigned)problem->size);
    surro_pool_own(scratch, state.optimiser, destroy);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (!state.optimiser || nlopt_set_min_objective(state.optimiser, evaluate, &state) < 0 ||
        nlopt_set_lower_bounds(state.optimiser, problem->lower) < 0 ||
        nlopt_set_upper_bounds(state.optimiser, problem->upper) < 0 ||
        nlopt_set_vector_storage(state.optimiser, 30) < 0 ||
        nlopt_set_maxeval(state.optimiser, (int)problem->most_evaluations) < 0)
        return SURRO_FAIL(ctx, SURRO_MEMORY, "NLopt could not be set up");
    for (size_t k = 0; k < problem->size; k++)
        trial[k] = snapped(trial[k], problem->lower[k], problem->upper[k]);
    /* A failed line search is how a run ends at the level of round-off: the best point stands. */
    const nlopt_result result = nlopt_optimize(state.optimiser, trial, value);
    SURRO_TRY(state.status);
    *value = state.lowest;
    if (isfinite(*value) && result != NLOPT_OUT_OF_MEMORY) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "the optimiser failed: %s",
                      nlopt_result_to_string(result));
}
