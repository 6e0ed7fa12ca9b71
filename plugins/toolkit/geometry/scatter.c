#include "geometry/scatter.h"

#include "linalg/blas.h"

#include <float.h>
#include <math.h>

/* Saved models depend on these three. Scaled points that are this near are one. */
#define SAME_POINT 1e-10
/* The widest range of log x that is scaled as x: a little over three decades. */
#define WIDEST_PLAIN 7.0
/* The probability below the knee. */
#define BELOW_KNEE 1e-9

static double straighten(const scaling *way, double x)
{
    if (way->knee == 0) return x;
    return x < way->knee ? log(way->knee) + (x / way->knee - 1) : log(x);
}

/* The origin is the first run. The unit is the range of a uniform law with the same deviation, or
 * of a loguniform one with the same outer deciles. */
static scaling scaling_of(const surro_distribution *law, double first_run)
{
    scaling way = {.unit = sqrt(12) * law->sd};
    if (law->is_logarithmic) {
        double at[] = {BELOW_KNEE, 0.1, 0.9};
        surro_quantile(law, 3, at, at);
        const double range = (log(at[2]) - log(at[1])) / 0.8;
        if (range > WIDEST_PLAIN) way = (scaling){.unit = range, .knee = fmax(at[0], DBL_MIN)};
    }
    way.origin = straighten(&way, first_run);
    return way;
}

surro_matrix scale_points(surro_pool *pool, const scatter *data, const surro_matrix *x)
{
    const surro_matrix scaled = surro_matrix_new(pool, x->rows, x->columns);
    for (size_t k = 0; k < scaled.columns; k++) {
        const scaling way = data->scalings[k];
        for (size_t i = 0; i < scaled.rows; i++)
            *element(&scaled, i, k) = (straighten(&way, *element(x, i, k)) - way.origin) / way.unit;
    }
    return scaled;
}

void unscale_slopes(const scatter *data, const surro_matrix *x, const surro_matrix *slopes)
{
    for (size_t k = 0; k < x->columns; k++) {
        const scaling way = data->scalings[k];
        for (size_t i = 0; i < x->rows; i++)
            *element(slopes, i, k) /=
                way.unit * (way.knee == 0 ? 1 : fmax(*element(x, i, k), way.knee));
    }
}

static const char plain_code[] = "static double @(double x)\n"
                                 "{\n"
                                 "    return (x - $origin) / $unit;\n"
                                 "}\n";

static const char logarithm_code[] =
    "static double @(double x)\n"
    "{\n"
    "    return ((x < $knee ? log($knee) + (x / $knee - 1) : log(x)) - $origin) / $unit;\n"
    "}\n";

static const char scaling_code[] = "static void @(const double *x, double *scaled)\n"
                                   "{\n"
                                   "$calls}\n";

const char *write_scaling(surro_source *source, const scatter *data)
{
    surro_lines calls = {0};
    for (size_t k = 0; k < data->x.columns; k++) {
        const scaling way = data->scalings[k];
        const char *input =
            SURRO_DEFINE(source, "input", way.knee == 0 ? plain_code : logarithm_code,
                         surro_c_number("origin", way.origin), surro_c_number("unit", way.unit),
                         surro_c_number("knee", way.knee));
        surro_source_print(source, &calls, "    scaled[%zu] = %s(x[%zu]);\n", k, input, k);
    }
    return SURRO_DEFINE(source, "scale", scaling_code, surro_c_code("calls", calls.text));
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
    *data = (scatter){runs, SURRO_NEW(pool, scaling, runs->x.columns)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < runs->x.columns; k++)
        data->scalings[k] = scaling_of(runs->inputs->laws[k], *element(&runs->x, 0, k));
    const surro_matrix x = scale_points(scratch, data, &runs->x);
    double *counts = surro_doubles(scratch, x.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_require_finite(ctx, &x, "the runs over their laws' deviations"));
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
        surro_note_as(ctx, "repeated_runs",
                      "runs at the same point were averaged, which leaves %zu of the %zu",
                      data->x.rows, data->runs->x.rows);
}
