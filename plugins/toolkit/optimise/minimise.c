#include <assert.h>
#include <surro/toolkit/minimise.h>

#include <math.h>
#include <nlopt.h>
#include <stdatomic.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <surro/pool.h>

typedef struct search {
    surro_context *ctx;
    const surro_minimisation *problem;
    nlopt_opt optimiser;
    surro_status status;
    bool has_begun;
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
    state->has_begun = true;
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

/* A step ends at the first bound that it meets. So each variable that starts a hair from its bound,
 * as a rounded optimum does, would use up an evaluation with no gain. */
static double snapped(double x, double lower, double upper)
{
    const double hair = 1e-4 * (upper - lower);
    if (x < lower + hair) return lower;
    return x > upper - hair ? upper : x;
}

/* Only a lack of memory makes one of these fail. */
static bool set_up(search *state, nlopt_algorithm algorithm)
{
    const surro_minimisation *problem = state->problem;
    nlopt_opt optimiser = state->optimiser = nlopt_create(algorithm, (unsigned)problem->size);
    return optimiser && nlopt_set_min_objective(optimiser, evaluate, state) >= 0 &&
           nlopt_set_lower_bounds(optimiser, problem->lower) >= 0 &&
           nlopt_set_upper_bounds(optimiser, problem->upper) >= 0 &&
           nlopt_set_vector_storage(optimiser, 30) >= 0 &&
           nlopt_set_maxeval(optimiser, (int)problem->most_evaluations) >= 0;
}

static nlopt_result descend(search *state, nlopt_algorithm algorithm, double *start)
{
    double value = NAN;
    const nlopt_result result = set_up(state, algorithm)
                                    ? nlopt_optimize(state->optimiser, start, &value)
                                    : NLOPT_OUT_OF_MEMORY;
    nlopt_destroy(state->optimiser);
    return result;
}

/* An NLopt built without Luksan's code refuses L-BFGS, and only a call tells. SLSQP, with a dense
 * BFGS matrix, is in every build. The refusal is remembered, as NLopt may print a line at each. */
static nlopt_result descend_by_bfgs(search *state, double *start)
{
    static atomic_bool lacks_lbfgs;
    if (!lacks_lbfgs) {
        const nlopt_result result = descend(state, NLOPT_LD_LBFGS, start);
        if (result != NLOPT_INVALID_ARGS || state->has_begun) return result;
    }
    const nlopt_result result = descend(state, NLOPT_LD_SLSQP, start);
    if (state->has_begun) lacks_lbfgs = true; /* so it was not the problem that was refused */
    return result;
}

surro_status surro_minimise(surro_context *ctx, const surro_minimisation *problem, double *x,
                            double *value)
{
    assert(problem->function && problem->lower && problem->upper && problem->size > 0);
    SURRO_SCRATCH(scratch);
    search state = {.ctx = ctx, .problem = problem, .best = x};
    state.lowest = state.mark = INFINITY;
    state.highest = -INFINITY;
    double *trial = surro_duplicate(scratch, x, problem->size, sizeof *x);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < problem->size; k++)
        trial[k] = snapped(trial[k], problem->lower[k], problem->upper[k]);
    const nlopt_result result = descend_by_bfgs(&state, trial);
    SURRO_TRY(state.status);
    if (result == NLOPT_OUT_OF_MEMORY)
        return SURRO_FAIL(ctx, SURRO_MEMORY, "the optimiser ran out of memory");
    /* A failed line search is how a run ends at the level of round-off: the best point stands. */
    *value = state.lowest;
    if (isfinite(*value)) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "the optimiser failed: %s",
                      nlopt_result_to_string(result));
}
