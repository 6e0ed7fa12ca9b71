#include "numerics/replicates.h"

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
