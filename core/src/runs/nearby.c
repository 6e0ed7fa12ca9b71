/* Where further runs would fall, if they were drawn as these were. */
#include "runs/levels.h"

#include <math.h>
#include <surro/plugin/distribution.h>
#include <surro/plugin/runs.h>
#include <surro/random.h>

enum { OUTER_GAPS = 3 };

/* In an exponential tail, the j-th gap from the end is 1/j of the mean step beyond the end. */
static double step_beyond(const levels *column, bool is_upward)
{
    const double *end = is_upward ? column->values + column->count - 1 : column->values;
    const ptrdiff_t inward = is_upward ? -1 : 1;
    const size_t gaps = column->count > OUTER_GAPS ? OUTER_GAPS : column->count - 1;
    double sum = 0;
    for (size_t j = 1; j <= gaps; j++, end += inward) sum += (double)j * (end[0] - end[inward]);
    return sum / (double)gaps;
}

/* Into the gap on either side. A value that was run again and again is a setting, and stays. */
static double move_aside(const levels *column, double value, size_t replicates,
                         surro_random *random)
{
    const size_t level = level_of(column, value);
    const bool is_upward = surro_random_below(random, 2);
    const double share = surro_random_uniform(random);
    if (column->counts[level] > 2 * replicates || column->count < 2) return value;
    if (level == (is_upward ? column->count - 1 : 0))
        return value - log(share) * step_beyond(column, is_upward);
    return value + share * (column->values[is_upward ? level + 1 : level - 1] - value);
}

/* A declared distribution ends at its bounds. An assumed one does not, but a positive input stays
 * so. */
static double keep_possible(const surro_distribution *law, const levels *column, double value,
                            double moved, surro_random *random)
{
    const bool is_assumed = surro_boolean(surro_get(law->base.options, "assumed"));
    const double lower = !is_assumed             ? law->lower
                         : column->values[0] > 0 ? 0
                                                 : -INFINITY,
                 upper = is_assumed ? INFINITY : law->upper;
    if (moved > lower && moved < upper) return moved;
    return value < lower || value > upper
               ? value
               : value + surro_random_uniform(random) * ((moved <= lower ? lower : upper) - value);
}

surro_status surro_nearby_points(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                                 size_t count, surro_matrix *points)
{
    SURRO_SCRATCH(scratch);
    size_t n = 0, *rows = SURRO_NEW(scratch, size_t, count);
    const size_t *some = some_rows(scratch, runs->x.rows, count, &n);
    const surro_matrix x = surro_matrix_pick(scratch, &runs->x, some, n, NULL, runs->x.columns);
    const levels *columns = levels_of(scratch, &x);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t replicates = runs->replicates ? runs->x.rows / runs->replicates->point_count : 1;
    surro_random random = surro_random_stream(0, 0);
    for (size_t i = 0; i < count; i++) rows[i] = i % n;
    *points = surro_matrix_pick(pool, &x, rows, count, NULL, x.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < points->columns; k++) {
        const surro_distribution *law = runs->inputs->laws[k];
        double *values = surro_column(points, k);
        for (size_t i = 0; !law->has_atoms && i < count; i++)
            values[i] =
                keep_possible(law, &columns[k], values[i],
                              move_aside(&columns[k], values[i], replicates, &random), &random);
    }
    return SURRO_OK;
}
