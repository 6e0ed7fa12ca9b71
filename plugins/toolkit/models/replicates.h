/* Runs as the distinct points that they were made at. Without replicates, each run is a point. */
#ifndef MODELS_REPLICATES_H
#define MODELS_REPLICATES_H

#include <surro/plugin/runs.h>

static inline size_t count_points(const surro_runs *runs)
{
    return runs->replicates ? runs->replicates->point_count : runs->x.rows;
}

static inline size_t point_of_run(const surro_runs *runs, size_t run)
{
    return runs->replicates ? runs->replicates->point_of[run] : run;
}

static inline double runs_at_point(const surro_runs *runs, size_t point)
{
    return runs->replicates ? (double)runs->replicates->counts[point] : 1;
}

/* One number a point: the mean of `values`, which has one a run. Check with surro_allocated. */
double *mean_by_point(surro_pool *pool, const surro_runs *runs, const double *values);

/* A run a point, with the mean of the one output there. It may borrow from `runs`; check with
 * surro_allocated. */
surro_runs averaged_runs(surro_pool *pool, const surro_runs *runs);

/* Such a design has no point to spare, so only the scatter can judge a term. */
bool is_small_replicated_factorial(const surro_runs *runs);

#endif
