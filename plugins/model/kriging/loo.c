/* Leave-one-out by points: the other runs at a run's point leave with it. */
#include "kriging.h"
#include "linalg/blas.h"
#include "models/replicates.h"

#include <surro/plugin/tasks.h>

enum { POINTS_AT_ONCE = 256 };

/* A point that the process was not given is left out already. */
static surro_status plain_residuals(surro_context *ctx, const surro_surrogate *surrogate,
                                    const kriging_points *points, double *residuals)
{
    for (size_t first = 0; first < points->x.rows; first += POINTS_AT_ONCE) {
        const size_t count = smaller(POINTS_AT_ONCE, points->x.rows - first);
        const surro_matrix x = surro_rows_view(&points->x, first, count),
                           mean = surro_matrix_view(residuals + first, count, 1);
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(surrogate->base.method->model->predict(ctx, surrogate, &x, &mean));
    }
    for (size_t p = 0; p < points->x.rows; p++) residuals[p] = points->means[p] - residuals[p];
    return SURRO_OK;
}

surro_status residuals_of_runs(surro_context *ctx, const surro_surrogate *surrogate,
                               const kriging_points *points, const double *of_used,
                               double *residuals)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = surrogate->runs;
    double *of_point = surro_doubles(scratch, points->x.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (points->count < points->x.rows)
        SURRO_TRY(plain_residuals(ctx, surrogate, points, of_point));
    for (size_t j = 0; j < points->count; j++) of_point[points->used[j]] = of_used[j];
    for (size_t i = 0; i < runs->y.rows; i++) {
        const size_t p = point_of_run(runs, i);
        residuals[i] = (runs->y.values[i] - points->means[p]) + of_point[p];
    }
    return SURRO_OK;
}

surro_status kriging_loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                         double *residuals)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    double *errors = surro_doubles(scratch, model->gp.q.columns + 1, 1),
           *of_used = surro_doubles(scratch, model->points.count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(process_loo(ctx, &model->gp, errors, of_used));
    surro_scale(model->unit, of_used, model->points.count);
    return residuals_of_runs(ctx, surrogate, &model->points, of_used, residuals);
}
