/* Leave-one-out takes the terms as given, although they were picked to fit the left-out run too. So
 * it favours long trends of chance fits. Here each candidate is a `pck` model of its own, whose
 * folds select again. They go from plain Kriging to the plain chaos. */
#include "validated.h"

#include <math.h>
#include <string.h>

enum { FOLDS = 10 };
/* From one length of the trend to the next. The error is too noisy to tell closer ones apart. */
enum { RATIO = 2 };

typedef struct score {
    double squared, absolute; /* of the residuals */
} score;

/* The error is infinite if the folds have too few runs for this model. */
static surro_status validate(surro_context *ctx, const surro_value *spec, const surro_runs *runs,
                             score *error)
{
    SURRO_SCRATCH(scratch);
    surro_validation folds = {.folds = FOLDS, .residuals = surro_doubles(scratch, runs->y.rows, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_model *model = NULL;
    surro_status status = surro_inner_fit(ctx, scratch, spec, runs, &model);
    if (status == SURRO_OK) status = surro_validate(ctx, model, 0, &folds);
    *error = (score){status == SURRO_OK ? folds.rel_mse : INFINITY, 0};
    for (size_t i = 0; i < runs->y.rows; i++) error->absolute += fabs(folds.residuals[i]);
    return status == SURRO_INVALID || status == SURRO_NUMERIC ? SURRO_OK : status;
}

/* With 0 terms, each fold takes all that it keeps. */
static surro_value *candidate(surro_pool *pool, const surro_surrogate *surrogate, size_t terms)
{
    surro_value *spec = surro_value_copy(pool, surrogate->base.options);
    surro_put_text(spec, "mode", "sequential");
    if (terms) surro_put_number(spec, "terms", (double)terms);
    return spec;
}

/* A process that is nearly uncorrelated leaves the least-squares chaos as it is, between the runs.
 */
static surro_status try_chaos_alone(surro_context *ctx, const surro_surrogate *surrogate,
                                    const surro_runs *runs, const tuning *how, double *lengths,
                                    score *error)
{
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    for (size_t k = 0; k < runs->x.columns; k++) lengths[k] = SHORTEST_LENGTH * how->spreads[k];
    surro_value *spec = candidate(scratch, surrogate, 0);
    surro_put_numbers(spec, "lengths", lengths, runs->x.columns);
    surro_put(spec, "log_inputs", surro_new_boolean(scratch, model->logs != NULL));
    SURRO_TRY(surro_allocated(ctx, scratch));
    return validate(ctx, spec, runs, error);
}

surro_status validate_prefixes(surro_context *ctx, const surro_surrogate *surrogate, tuning *how,
                               prefix_choice *choice)
{
    SURRO_SCRATCH(scratch);
    surro_runs runs = *surrogate->runs;
    if (!runs.memo) runs.memo = surro_memo_new(scratch);
    double *shortest = surro_doubles(scratch, runs.x.columns, 1);
    score least = {INFINITY, INFINITY}, error;
    const size_t all = choice->terms;
    if (all < 2) return SURRO_OK;
    for (size_t p = all; p > 0; p /= RATIO) {
        const surro_value *spec = candidate(scratch, surrogate, p == all ? 0 : p);
        SURRO_TRY(surro_allocated(ctx, scratch));
        SURRO_TRY(validate(ctx, spec, &runs, &error));
        if (error.squared <= least.squared) least = error, choice->terms = p;
    }
    if (surro_get(surrogate->base.options, "lengths")) return SURRO_OK;
    SURRO_TRY(try_chaos_alone(ctx, surrogate, &runs, how, shortest, &error));
    /* Kriging's squared error may come from one run far out, while it is much better at the others.
     */
    if (!(error.squared < least.squared && error.absolute < least.absolute)) return SURRO_OK;
    choice->terms = all, how->lengths = FIXED_LENGTHS;
    memcpy(choice->at.lengths, shortest, runs.x.columns * sizeof *shortest);
    return SURRO_OK;
}
