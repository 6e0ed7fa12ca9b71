#include "geometry/scatter.h"

#include "numerics/linear.h"

#include <math.h>

/* Scaled points that are this near are one. Saved models depend on it. */
#define SAME_POINT 1e-10

double input_scale(const surro_runs *runs, size_t input)
{
    return sqrt(12) * runs->inputs->laws[input]->sd;
}

surro_matrix scale_points(surro_pool *pool, const surro_runs *runs, const surro_matrix *x)
{
    const surro_matrix scaled = surro_matrix_new(pool, x->rows, x->columns);
    for (size_t k = 0; k < scaled.columns; k++) {
        const double origin = *element(&runs->x, 0, k), unit = input_scale(runs, k);
        for (size_t i = 0; i < scaled.rows; i++)
            *element(&scaled, i, k) = (*element(x, i, k) - origin) / unit;
    }
    return scaled;
}

static const char scaling_code[] =
    "static void @(const double *x, double *scaled)\n"
    "{\n"
    "    for (int k = 0; k < $inputs; k++) scaled[k] = (x[k] - $origin[0][k]) / $units[k];\n"
    "}\n";

surro_status write_scaling(surro_context *ctx, surro_source *source, const surro_runs *runs,
                           const char **name)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix origin = surro_rows_view(&runs->x, 0, 1);
    double *units = surro_doubles(scratch, origin.columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < origin.columns; k++) units[k] = input_scale(runs, k);
    *name = SURRO_DEFINE(source, "scale", scaling_code, surro_c_size("inputs", origin.columns),
                         surro_c_matrix("origin", &origin),
                         surro_c_doubles("units", units, origin.columns));
    return SURRO_OK;
}

/* By running means, which leave equal values exactly as they are. */
static void average_runs(const scatter *data, double *counts)
{
    const surro_matrix *y = &data->runs->y;
    for (size_t i = 0; i < y->rows; i++) {
        const size_t point = data->points.of[i];
        counts[point]++;
        for (size_t j = 0; j < y->columns; j++) {
            double *mean = element(&data->y, point, j);
            *mean += (*element(y, i, j) - *mean) / counts[point];
        }
    }
}

surro_status gather_scatter(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                            scatter *data)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = scale_points(scratch, runs, &runs->x);
    double *counts = surro_doubles(scratch, x.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_require_finite(ctx, &x, "the runs over their laws' deviations"));
    data->runs = runs;
    SURRO_TRY(group_repeats(ctx, pool, &x, SAME_POINT, &data->points));
    data->x = surro_matrix_pick(pool, &x, data->points.first, data->points.count, NULL, x.columns);
    data->y = surro_matrix_new(pool, data->points.count, runs->y.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    average_runs(data, counts);
    return SURRO_OK;
}

void note_averages(surro_context *ctx, const scatter *data)
{
    if (data->x.rows < data->runs->x.rows)
        surro_note(ctx, "runs at the same point were averaged, which leaves %zu of the %zu",
                   data->x.rows, data->runs->x.rows);
}
