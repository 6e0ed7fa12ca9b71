/* The points that a process is conditioned on. Runs at one point act as their mean, with less
 * noise, and their scatter tells how much noise there is: that is exact, and costs nothing for each
 * further run. With `max_points`, only a random part of the points is used. */
#ifndef KRIGING_POINTS_H
#define KRIGING_POINTS_H

#include <surro/plugin/model.h>

typedef struct kriging_points {
    surro_matrix x; /* all the distinct points */
    double *means;  /* of the runs at each, by their precisions */
    double *noise;  /* the variance of that mean: over unit^2 if it is known, else over a run's */
    size_t *used;   /* those that the process has, in rising order */
    size_t count;   /* of those */
    bool noise_is_known;
} kriging_points;

/* All the runs, about their points' means. */
typedef struct run_scatter {
    double squares, freedom;
} run_scatter;

surro_status gather_points(surro_context *ctx, const surro_surrogate *surrogate, double unit,
                           kriging_points *points);

/* Fails unless there is room for `count` square matrices of so many points. */
surro_status require_squares(surro_context *ctx, size_t points, size_t count);

/* Of one value a point, those of the points in use; check with surro_allocated. */
double *used_values(surro_pool *pool, const kriging_points *points, double *values);

run_scatter scatter_of(const surro_runs *runs, const kriging_points *points, double unit);

#endif
