/* Bayesian model averaging over kernels, from the outlook of Pronzato (2017): with equal odds
 * beforehand, a candidate's weight is its share of the likelihoods. */
#include "auto.h"
#include "linalg/blas.h"
#include "models/replicates.h"

#include <math.h>

/* Beside the best: a candidate this unlikely would cost a prediction and change none. */
#define LEAST_ODDS 1e-3

/* Restricted likelihoods compare only under one trend, and `nll` is that of the constant with the
 * whole kernel, of which a few terms are no measure. */
static surro_status read_nll(surro_context *ctx, const selection *choice, size_t c, double *nll)
{
    const candidate *each = &choice->candidates[c];
    SURRO_SCRATCH(scratch);
    const surro_value *facts = NULL;
    *nll = INFINITY;
    if (!is_in_the_running(each)) return SURRO_OK;
    SURRO_TRY(surro_describe(ctx, scratch, each->model, 0, &facts));
    if (!surro_get(facts, "nll") || surro_get_size(facts, "trend_terms", 0) != 1 ||
        surro_get_size(facts, "terms", 0) < count_points(choice->runs))
        return SURRO_FAIL(
            ctx, SURRO_INVALID,
            "candidate %zu has no likelihood to compare: weights = \"evidence\" needs 'blm' of "
            "degree 0, with at least as many terms as runs, and at most 1,024 runs",
            c + 1);
    *nll = surro_get_number(facts, "nll");
    return SURRO_OK;
}

surro_status weigh_by_evidence(surro_context *ctx, const selection *choice, bool may_blend,
                               double *residuals)
{
    SURRO_SCRATCH(scratch);
    double *nll = surro_doubles(scratch, choice->count, 1), sum = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t best = 0;
    for (size_t c = 0; c < choice->count; c++) {
        SURRO_TRY(read_nll(ctx, choice, c, &nll[c]));
        if (nll[c] < nll[best]) best = c;
    }
    for (size_t c = 0; c < choice->count; c++) {
        const double odds = c == best ? 1 : may_blend ? exp(nll[best] - nll[c]) : 0;
        sum += choice->candidates[c].weight = odds > LEAST_ODDS ? odds : 0;
    }
    for (candidate *each = choice->candidates; each < choice->candidates + choice->count; each++) {
        each->weight /= sum;
        if (each->weight > 0)
            surro_add_scaled(each->weight, each->residuals, residuals, choice->runs->y.rows);
    }
    return SURRO_OK;
}
