/* Leave-one-out by points: the other runs at a run's point leave with it. */
#include "kriging.h"
#include "linalg/blas.h"
#include "models/replicates.h"

#include <surro/plugin/tasks.h>

enum { POINTS_AT_ONCE = 256 };

/* A point that the process was not given is left out already. */
static surro_status plain_residuals(surro_context *ctx, const surro_surrogate *surrogate,
                                    double *residuals)
{
    const kriging_points *points = &((const kriging *)surrogate->base.state)->points;
    for (size_t first = 0; first < points->x.rows; first += POINTS_AT_ONCE) {
        const size_t count = smaller(POINTS_AT_ONCE, points->x.rows - first);
        const surro_matrix x = surro_rows_view(&points->x, first, count),
                           mean = surro_matrix_view(residuals + first, count, 1);
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(kriging_predict(ctx, surrogate, &x, &mean));
    }
    for (size_t p = 0; p < points->x.rows; p++) residuals[p] = points->means[p] - residuals[p];
    return SURRO_OK;
}

surro_status kriging_loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                         double *residuals)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    const kriging_points *points = &model->points;
    const surro_runs *runs = surrogate->runs;
    double *errors = surro_doubles(scratch, model->gp.q.columns + 1, 1),
           *of_used = surro_doubles(scratch, points->count, 1),
           *of_point = surro_doubles(scratch, points->x.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(process_loo(ctx, &model->gp, errors, of_used));
    if (points->count < points->x.rows) SURRO_TRY(plain_residuals(ctx, surrogate, of_point));
    for (size_t j = 0; j < points->count; j++) of_point[points->used[j]] = of_used[j] * model->unit;
    for (size_t i = 0; i < runs->y.rows; i++) {
        const size_t p = point_of_run(runs, i);
        residuals[i] = (runs->y.values[i] - points->means[p]) + of_point[p];
    }
    return SURRO_OK;
}
