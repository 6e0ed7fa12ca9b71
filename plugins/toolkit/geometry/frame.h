/* The box around some points, and how many dimensions they fill. */
#ifndef GEOMETRY_FRAME_H
#define GEOMETRY_FRAME_H

#include <surro/matrix.h>

typedef struct frame {
    double *low, *width;
    surro_matrix unit; /* the points, moved and stretched to go from 0 to 1 in each column */
} frame;

/* Fails, with the number of dimensions that the points span, unless that is all of them. */
surro_status frame_points(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                          frame *box);

#endif
