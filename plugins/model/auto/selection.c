/* Fitting and validating the candidates. Leave-one-out is cheap and errs on the optimistic side, so
 * it cannot pick a winner, but it can rule out a loser. */
#include "auto.h"
#include "linalg/least_squares.h"
#include "models/replicates.h"

#include <math.h>

/* So many times the best cross-validated error, and a candidate would get no weight. */
#define HOPELESS 10.0
#define NOT_NEEDED "not needed: one fits the runs exactly"
enum { FEWEST_FOR_SPARSE = 20 }; /* points */

/* A candidate that fails drops out with its reason; only the user or the machine ends the
 * selection.
 */
static surro_status drop_out(surro_context *ctx, const selection *choice, candidate *each,
                             surro_status status)
{
    if (status == SURRO_CANCELLED || status == SURRO_MEMORY) return status;
    set_aside(each, "failed", surro_format(each->pool, "failed: %s", surro_error(ctx)));
    /* That a default candidate does not suit these runs is no news; that it broke down is. */
    if (status != SURRO_INVALID || choice->has_own_methods)
        surro_note_as(ctx, "candidate_failed", "a candidate is left out: %s", surro_error(ctx));
    return surro_allocated(ctx, each->pool);
}

static surro_status confirm_exact(surro_context *ctx, const selection *choice, candidate *each)
{
    const char *input = NULL;
    SURRO_TRY(find_interpolated_input(ctx, each->spec, choice->runs, &input));
    each->is_exact = !input;
    if (input)
        set_aside(each, "left_out",
                  surro_format(each->pool, "left out: exact only at the levels of '%s'", input));
    return surro_allocated(ctx, each->pool);
}

/* From the end, where the costliest are: started last, one would keep the other threads waiting. */
static surro_status fit_candidate(surro_context *ctx, size_t index, void *data)
{
    const selection *choice = data;
    candidate *each = &choice->candidates[choice->count - 1 - index];
    const surro_status status =
        surro_inner_fit(ctx, each->pool, each->spec, choice->runs, &each->model);
    if (status != SURRO_OK) return drop_out(ctx, choice, each, status);
    const surro_value *facts = NULL;
    SURRO_TRY(surro_describe(ctx, each->pool, each->model, 0, &facts));
    each->summary = surro_text(surro_get(facts, "summary"));
    bool is_included = false;
    const double noise = surro_model_noise(each->model, 0, &is_included);
    each->noise = is_included ? 0 : noise;
    const surro_status left_out = surro_loo(ctx, each->model, 0, &each->loo);
    if (left_out == SURRO_CANCELLED || left_out == SURRO_MEMORY) return left_out;
    if (left_out != SURRO_OK) each->loo = NAN;
    const size_t n = count_points(choice->runs);
    each->is_sparse = n >= FEWEST_FOR_SPARSE && surro_get_size(facts, "terms", n) <= (n + 1) / 2;
    return each->loo <= ROUND_OFF_ERROR ? confirm_exact(ctx, choice, each) : SURRO_OK;
}

static surro_status validate_candidate(surro_context *ctx, const selection *choice, candidate *each)
{
    const size_t n = choice->runs->y.rows;
    surro_validation folds = {FOLDS, choice->seed, surro_doubles(each->pool, n, 1),
                              surro_doubles(each->pool, n, 1)};
    SURRO_TRY(surro_allocated(ctx, each->pool));
    double *variances = folds.variances;
    if (!surro_has_variances(each->model)) folds.variances = NULL;
    const surro_status status = surro_validate(ctx, each->model, 0, &folds);
    if (status != SURRO_OK) return drop_out(ctx, choice, each, status);
    each->rel_mse = folds.rel_mse;
    each->residuals = folds.residuals;
    each->variances = variances;
    each->point_residuals = mean_by_point(each->pool, choice->runs, folds.residuals);
    /* With no variances of its own, all of its error counts as noise. */
    if (!folds.variances)
        each->noise = folds.rel_mse * pow(surro_deviation(choice->runs->y.values, n), 2);
    return surro_allocated(ctx, each->pool);
}

/* The most promising of those that wait; an unknown leave-one-out error goes first. */
static candidate *next_to_validate(const selection *choice)
{
    candidate *next = NULL;
    for (candidate *each = choice->candidates; each < choice->candidates + choice->count; each++) {
        const bool waits = each->model && !each->residuals && !each->remark;
        if (waits && (!next || (!isnan(next->loo) && !(each->loo >= next->loo)))) next = each;
    }
    return next;
}

static surro_status validate_candidates(surro_context *ctx, const selection *choice)
{
    double best = INFINITY;
    bool has_exact_fit = false;
    for (candidate *next = next_to_validate(choice); next; next = next_to_validate(choice)) {
        if (has_exact_fit) set_aside(next, "not_needed", NOT_NEEDED);
        else if (next->loo > HOPELESS * best)
            set_aside(next, "ruled_out", "ruled out by leave-one-out");
        else SURRO_TRY(validate_candidate(ctx, choice, next));
        best = fmin(best, next->rel_mse);
        has_exact_fit |= next->residuals && next->is_exact;
    }
    return SURRO_OK;
}

surro_status compare_candidates(surro_context *ctx, const selection *choice)
{
    selection first = *choice, rest = *choice;
    first.count = 1;
    rest.candidates++, rest.count--;
    SURRO_TRY(fit_candidate(ctx, 0, &first));
    const bool settled = choice->candidates->is_exact;
    for (size_t i = 0; settled && i < rest.count; i++)
        set_aside(&rest.candidates[i], "not_needed", NOT_NEEDED);
    if (!settled)
        SURRO_TRY(surro_parallel(ctx, "fitting candidates", rest.count, fit_candidate, &rest));
    if (!next_to_validate(choice)) /* a doubtful model is better than none */
        for (size_t c = 0; c < choice->count; c++)
            if (choice->candidates[c].model) set_aside(&choice->candidates[c], NULL, NULL);
    if (!next_to_validate(choice))
        return SURRO_FAIL(ctx, SURRO_INVALID, "no candidate could be fitted; the first %s",
                          choice->candidates->remark);
    SURRO_TRY(validate_candidates(ctx, choice));
    return check_tails(ctx, choice);
}
