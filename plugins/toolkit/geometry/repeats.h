/* Points that are near one another, found by a sweep along one direction. */
#ifndef GEOMETRY_REPEATS_H
#define GEOMETRY_REPEATS_H

#include "optimise/heap.h"

#include <surro/matrix.h>

double squared_distance(const surro_matrix *points, size_t a, size_t b);

/* Points in order along that direction. It borrows them. */
typedef struct sweep {
    const surro_matrix *points;
    const ranked *rows;
} sweep;

surro_status sweep_points(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                          sweep *sorted);
/* Whether one of the points is no farther than `tolerance` from a row of `others`. */
bool has_point_near(const sweep *sorted, const surro_matrix *others, size_t row, double tolerance);

typedef struct groups {
    size_t count;
    size_t *first; /* the first row of each group, in rising order */
    size_t *of;    /* the group of each row */
} groups;

/* Each row joins the group of the earliest row that is no farther away than `tolerance`. */
surro_status group_repeats(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                           double tolerance, groups *found);

/* Sets each point's squared distance to the nearest other one. */
surro_status nearest_gaps(surro_context *ctx, const surro_matrix *points, double *gaps);

#endif
