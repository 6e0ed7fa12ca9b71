#include "points.h"

#include "linalg/blas.h"
#include "models/replicates.h"

#include <math.h>
#include <surro/random.h>

/* A run with no noise has this precision, and so outweighs all that have some. */
#define GREATEST_PRECISION 1e100

/* Two matrices of this size squared take 6.4 GB. */
enum { MOST_POINTS = 20000 };

static double precision_of(const surro_value *noise, size_t run, double unit)
{
    const double variance = surro_numbers(noise)[surro_count(noise) > 1 ? run : 0] / unit / unit;
    return fmin(fmax(1 / variance, 1 / GREATEST_PRECISION), GREATEST_PRECISION);
}

static void average(const surro_runs *runs, const surro_value *noise, double unit,
                    kriging_points *points)
{
    for (size_t i = 0; i < surro_count(noise); i++)
        points->noise_is_known |= surro_numbers(noise)[i] > 0;
    double *total = points->noise;
    for (size_t i = 0; i < runs->x.rows; i++) {
        const size_t p = point_of_run(runs, i);
        const double precision = points->noise_is_known ? precision_of(noise, i, unit) : 1;
        total[p] += precision;
        points->means[p] += (runs->y.values[i] - points->means[p]) * (precision / total[p]);
    }
    for (size_t p = 0; p < points->x.rows; p++) points->noise[p] = 1 / total[p];
}

/* Knuth's selection sampling, which keeps the order. Model files rely on its choice. */
static void choose(const kriging_points *points, uint64_t seed)
{
    surro_random random = surro_random_stream(seed, 0);
    for (size_t p = 0, taken = 0; taken < points->count; p++) {
        const double left = (double)(points->x.rows - p), wanted = (double)(points->count - taken);
        if (wanted == left || surro_random_uniform(&random) * left < wanted)
            points->used[taken++] = p;
    }
}

surro_status gather_points(surro_context *ctx, const surro_surrogate *surrogate, double unit,
                           kriging_points *points)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *options = surrogate->base.options;
    const size_t all = count_points(surrogate->runs),
                 count = smaller(all, surro_get_size(options, "max_points", all));
    *points = (kriging_points){averaged_runs(pool, surrogate->runs).x, surro_doubles(pool, all, 1),
                               surro_doubles(pool, all, 1), SURRO_NEW(pool, size_t, count), count};
    SURRO_TRY(surro_allocated(ctx, pool));
    average(surrogate->runs, surro_get(options, "noise"), unit, points);
    choose(points, surro_get_size(options, "seed", 0));
    return SURRO_OK;
}

run_scatter scatter_of(const surro_runs *runs, const kriging_points *points, double unit)
{
    run_scatter scatter = {0, (double)(runs->x.rows - points->x.rows)};
    for (size_t i = 0; i < runs->x.rows; i++)
        scatter.squares +=
            pow((runs->y.values[i] - points->means[point_of_run(runs, i)]) / unit, 2);
    return scatter;
}

double *used_values(surro_pool *pool, const kriging_points *points, double *values)
{
    const surro_matrix all = surro_matrix_view(values, points->x.rows, 1);
    return surro_matrix_pick(pool, &all, points->used, points->count, NULL, 1).values;
}

surro_status require_squares(surro_context *ctx, size_t points, size_t count)
{
    static const char advice[] = "use the model 'pce', or set 'max_points'";
    if (points > MOST_POINTS)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "%zu points are more than Kriging's limit of %d; %s", points, MOST_POINTS,
                          advice);
    return surro_require_memory(ctx, (double)(count * points * points * sizeof(double)), advice);
}
