/* Fitting and validating the candidates. */
#include "auto.h"
#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "models/replicates.h"

#include <math.h>
#include <string.h>

/* A sparse PCE's leave-one-out error is seldom more optimistic than this. Past it, the folds have
 * missed terms that all the runs together reveal, and it is compared by its leave-one-out error,
 * times what that usually falls short by. */
#define MOST_OPTIMISM 50.0
#define USUAL_OPTIMISM 10.0
enum { FEWEST_FOR_SPARSE = 20 }; /* points */
#define NOT_NEEDED "not needed: one fits the runs exactly"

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

static surro_status fit_candidate(surro_context *ctx, const selection *choice, candidate *each)
{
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

static surro_status set_point_residuals(surro_context *ctx, const selection *choice,
                                        candidate *each)
{
    const size_t n = choice->runs->y.rows;
    double *residuals = surro_duplicate(each->pool, each->residuals, n, sizeof *residuals);
    SURRO_TRY(surro_allocated(ctx, each->pool));
    if (each->is_sparse && each->rel_mse > MOST_OPTIMISM * each->loo) {
        SURRO_TRY(surro_loo_residuals(ctx, each->model, 0, residuals));
        surro_scale(sqrt(USUAL_OPTIMISM), residuals, n);
    }
    each->point_residuals = mean_by_point(each->pool, choice->runs, residuals);
    return surro_allocated(ctx, each->pool);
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
    SURRO_TRY(set_point_residuals(ctx, choice, each));
    /* With no variances of its own, all of its error counts as noise. */
    if (!folds.variances)
        each->noise = folds.rel_mse * pow(surro_deviation(choice->runs->y.values, n), 2);
    return SURRO_OK;
}

/* One after the other, as each shares its own work out to threads. */
surro_status compare_candidates(surro_context *ctx, const selection *choice)
{
    candidate *const end = choice->candidates + choice->count;
    double best = INFINITY;
    bool has_exact_fit = false, has_model = false;
    for (candidate *each = choice->candidates; each < end; each++) {
        if (has_exact_fit) set_aside(each, "not_needed", NOT_NEEDED);
        else SURRO_TRY(fit_candidate(ctx, choice, each));
        has_model |= each->model != NULL;
        if (each->remark) continue;
        if (each->loo > each->bar * best)
            set_aside(each, "ruled_out", "ruled out by leave-one-out");
        else SURRO_TRY(validate_candidate(ctx, choice, each));
        best = fmin(best, each->rel_mse);
        has_exact_fit = each->residuals && each->is_exact;
    }
    if (!has_model)
        return SURRO_FAIL(ctx, SURRO_INVALID, "no candidate could be fitted; the first %s",
                          choice->candidates->remark);
    /* A doubtful model is better than none. */
    for (candidate *each = choice->candidates; isinf(best) && each < end; each++) {
        if (!each->model || strcmp(each->status, "left_out") != 0) continue;
        set_aside(each, NULL, NULL);
        SURRO_TRY(validate_candidate(ctx, choice, each));
    }
    return check_tails(ctx, choice);
}
