#include "polynomials/ranking.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"

#include <math.h>

surro_status follow_ranking(surro_context *ctx, const surro_selection *selection, ranking *result)
{
    SURRO_SCRATCH(scratch);
    const size_t n = selection->columns.rows, asked = selection->kept;
    const size_t length = asked && !selection->whole_path ? asked : selection->ranked;
    least_squares fit = least_squares_new(scratch, selection->y, n, smaller(length, n));
    SURRO_TRY(surro_allocated(ctx, scratch));
    double least = INFINITY;
    size_t kept = 1;
    for (size_t i = 0; i < length; i++) {
        SURRO_TRY(least_squares_prepare_block(ctx, scratch, &fit, &selection->columns,
                                              selection->order, i, length));
        const double *column = surro_column(&selection->columns, selection->order[i]);
        if (!least_squares_add(&fit, column, i < asked ? ANY_INDEPENDENT : ONLY_VALIDATED))
            continue;
        if (fit.count == n)
            return SURRO_FAIL_AS(
                ctx, SURRO_UNSUPPORTED, "too_few_runs",
                "too few runs: %zu terms need more than %zu distinct points; lower the degree, or "
                "use a sparse selector",
                asked, n);
        result->picks[fit.count - 1] = selection->order[i];
        const double error = least_squares_corrected_loo(&fit);
        if (asked ? i < asked : error < least && least > ROUND_OFF_ERROR)
            least = error, kept = fit.count;
    }
    result->count = selection->whole_path ? fit.count : kept;
    result->score = asked && !isnan(selection->score) ? selection->score : least;
    result->kept = kept;
    result->error = least;
    return SURRO_OK;
}
