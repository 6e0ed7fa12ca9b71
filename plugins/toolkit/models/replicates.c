#include "models/replicates.h"

/* A screening design has up to four points more than it has inputs. */
enum { MOST_LEVELS = 5, FEW_POINTS = 16, SPARE_POINTS = 4 };

double *mean_by_point(surro_pool *pool, const surro_runs *runs, const double *values)
{
    double *means = surro_doubles(pool, count_points(runs), 1);
    for (size_t i = 0; means && i < runs->x.rows; i++) {
        const size_t p = point_of_run(runs, i);
        means[p] += values[i] / runs_at_point(runs, p);
    }
    return means;
}

surro_runs averaged_runs(surro_pool *pool, const surro_runs *runs)
{
    if (!runs->replicates) return *runs;
    const size_t count = count_points(runs);
    return (surro_runs){runs->inputs,
                        surro_matrix_pick(pool, &runs->x, runs->replicates->first_runs, count, NULL,
                                          runs->x.columns),
                        surro_matrix_view(mean_by_point(pool, runs, runs->y.values), count, 1),
                        .memo = runs->memo};
}

static bool has_few_levels(const double *values, size_t count)
{
    double levels[MOST_LEVELS];
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        size_t level = 0;
        while (level < found && levels[level] != values[i]) level++;
        if (level == MOST_LEVELS) return false;
        if (level == found) levels[found++] = values[i];
    }
    return true;
}

bool is_small_replicated_factorial(const surro_runs *runs)
{
    const size_t points = count_points(runs);
    if (!runs->replicates || (points > FEW_POINTS && points > runs->x.columns + SPARE_POINTS))
        return false;
    for (size_t k = 0; k < runs->x.columns; k++)
        if (!has_few_levels(surro_column(&runs->x, k), runs->x.rows)) return false;
    return true;
}
