/* The points that a design may choose from, and their distance from the runs. */
#ifndef VARIANCE_CANDIDATES_H
#define VARIANCE_CANDIDATES_H

#include <surro/plugin.h>

/* Closer than this in the unit cube, two points are the same. */
#define SAME_POINT 1e-9

typedef struct candidates {
    size_t count;
    /* The candidates, then the points of the design that the model was not fitted to. */
    surro_matrix unit, x;
    double *gaps; /* of each of those, in the unit cube, from the nearest run */
} candidates;

surro_status draw_candidates(surro_context *ctx, surro_pool *pool, surro_design *design,
                             size_t count, candidates *drawn);

double distance(const surro_matrix *a, size_t i, const surro_matrix *b, size_t j);

/* Counts point i among the runs. */
void close_gaps(const candidates *points, size_t i);

#endif
