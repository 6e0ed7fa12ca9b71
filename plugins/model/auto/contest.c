/* Fitting and validating the candidates. Leave-one-out is cheap and errs on the hopeful side, so it
 * cannot pick a winner, but it can rule out a loser. */
#include "auto.h"
#include "linalg/least_squares.h"
#include "models/replicates.h"

#include <math.h>

/* So many times the best cross-validated error, and a candidate would get no weight. */
#define HOPELESS 10.0
#define NOT_NEEDED "not needed: one fits the runs exactly"
enum { FEWEST_FOR_SPARSE = 20 }; /* points */

/* A candidate that fails drops out with its reason; only the user or the machine ends the contest.
 */
static surro_status drop_out(surro_context *ctx, const contest *field, candidate *entrant,
                             surro_status status)
{
    if (status == SURRO_CANCELLED || status == SURRO_MEMORY) return status;
    set_aside(entrant, "failed", surro_format(entrant->pool, "failed: %s", surro_error(ctx)));
    /* That a default candidate does not suit these runs is no news; that it broke down is. */
    if (status != SURRO_INVALID || field->has_own_methods)
        surro_note_as(ctx, "candidate_failed", "a candidate is left out: %s", surro_error(ctx));
    return surro_allocated(ctx, entrant->pool);
}

static surro_status confirm_exact(surro_context *ctx, const contest *field, candidate *entrant)
{
    const char *input = NULL;
    SURRO_TRY(find_interpolated_input(ctx, entrant->spec, field->runs, &input));
    entrant->is_exact = !input;
    if (input)
        set_aside(entrant, "left_out",
                  surro_format(entrant->pool, "left out: exact only at the levels of '%s'", input));
    return surro_allocated(ctx, entrant->pool);
}

/* From the end, where the costliest are: started last, one would keep the other threads waiting. */
static surro_status fit_candidate(surro_context *ctx, size_t index, void *data)
{
    const contest *field = data;
    candidate *entrant = &field->candidates[field->count - 1 - index];
    const surro_status status =
        surro_inner_fit(ctx, entrant->pool, entrant->spec, field->runs, &entrant->model);
    if (status != SURRO_OK) return drop_out(ctx, field, entrant, status);
    const surro_value *facts = NULL;
    SURRO_TRY(surro_describe(ctx, entrant->pool, entrant->model, 0, &facts));
    entrant->summary = surro_text(surro_get(facts, "summary"));
    bool is_included = false;
    const double noise = surro_model_noise(entrant->model, 0, &is_included);
    entrant->noise = is_included ? 0 : noise;
    const surro_status left_out = surro_loo(ctx, entrant->model, 0, &entrant->loo);
    if (left_out == SURRO_CANCELLED || left_out == SURRO_MEMORY) return left_out;
    if (left_out != SURRO_OK) entrant->loo = NAN;
    const size_t n = count_points(field->runs);
    entrant->is_sparse = n >= FEWEST_FOR_SPARSE && surro_get_size(facts, "terms", n) <= (n + 1) / 2;
    return entrant->loo <= ROUND_OFF_ERROR ? confirm_exact(ctx, field, entrant) : SURRO_OK;
}

static surro_status validate_candidate(surro_context *ctx, const contest *field, candidate *entrant)
{
    const size_t n = field->runs->y.rows;
    surro_validation folds = {FOLDS, field->seed, surro_doubles(entrant->pool, n, 1),
                              surro_doubles(entrant->pool, n, 1)};
    SURRO_TRY(surro_allocated(ctx, entrant->pool));
    double *variances = folds.variances;
    if (!surro_has_variances(entrant->model)) folds.variances = NULL;
    const surro_status status = surro_validate(ctx, entrant->model, 0, &folds);
    if (status != SURRO_OK) return drop_out(ctx, field, entrant, status);
    entrant->rel_mse = folds.rel_mse;
    entrant->residuals = folds.residuals;
    entrant->variances = variances;
    entrant->point_residuals = mean_by_point(entrant->pool, field->runs, folds.residuals);
    /* With no variances of its own, all of its error counts as noise. */
    if (!folds.variances)
        entrant->noise = folds.rel_mse * pow(surro_deviation(field->runs->y.values, n), 2);
    return surro_allocated(ctx, entrant->pool);
}

/* The most promising of those that wait; an unknown leave-one-out error goes first. */
static candidate *next_to_validate(const contest *field)
{
    candidate *next = NULL;
    for (candidate *entrant = field->candidates; entrant < field->candidates + field->count;
         entrant++) {
        const bool waits = entrant->model && !entrant->residuals && !entrant->remark;
        if (waits && (!next || (!isnan(next->loo) && !(entrant->loo >= next->loo)))) next = entrant;
    }
    return next;
}

static surro_status validate_candidates(surro_context *ctx, const contest *field)
{
    double best = INFINITY;
    bool has_exact_fit = false;
    for (candidate *next = next_to_validate(field); next; next = next_to_validate(field)) {
        if (has_exact_fit) set_aside(next, "not_needed", NOT_NEEDED);
        else if (next->loo > HOPELESS * best)
            set_aside(next, "ruled_out", "ruled out by leave-one-out");
        else SURRO_TRY(validate_candidate(ctx, field, next));
        best = fmin(best, next->rel_mse);
        has_exact_fit |= next->residuals && next->is_exact;
    }
    return SURRO_OK;
}

surro_status hold_contest(surro_context *ctx, const contest *field)
{
    contest first = *field, rest = *field;
    first.count = 1;
    rest.candidates++, rest.count--;
    SURRO_TRY(fit_candidate(ctx, 0, &first));
    const bool settled = field->candidates->is_exact;
    for (size_t i = 0; settled && i < rest.count; i++)
        set_aside(&rest.candidates[i], "not_needed", NOT_NEEDED);
    if (!settled)
        SURRO_TRY(surro_parallel(ctx, "fitting candidates", rest.count, fit_candidate, &rest));
    if (!next_to_validate(field)) /* a doubtful model is better than none */
        for (size_t c = 0; c < field->count; c++)
            if (field->candidates[c].model) set_aside(&field->candidates[c], NULL, NULL);
    if (!next_to_validate(field))
        return SURRO_FAIL(ctx, SURRO_INVALID, "no candidate could be fitted; the first %s",
                          field->candidates->remark);
    SURRO_TRY(validate_candidates(ctx, field));
    return find_strays(ctx, field);
}
