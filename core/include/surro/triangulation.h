/* Triangulations: simplices that fill the convex hull of some points, which are their vertices. */
#ifndef SURRO_TRIANGULATION_H
#define SURRO_TRIANGULATION_H

#include <surro/matrix.h>
#include <surro/registry.h>

/* Read only; threads may share it. */
typedef struct surro_triangulation {
    surro_instance base;
    surro_matrix points; /* as given, in d columns; of equal ones, only the first is a vertex */
    size_t count;        /* of simplices */
    size_t *vertices;    /* d + 1 rows of `points` for each simplex, in rising order */
    double *volumes;     /* one a simplex; none is flat */
} surro_triangulation;

/* Where some points lie in a triangulation; for one outside the hull, where the nearest point of
 * the hull lies. */
typedef struct surro_locations {
    size_t *simplices;
    surro_matrix weights; /* barycentric: a column a vertex, each at least 0, and 1 in all */
    double *distances;    /* to the hull; 0 inside */
} surro_locations;

/* Distances are those of the coordinates as given, so scale them first. The points are copied. */
surro_status surro_triangulate(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                               const surro_matrix *points,
                               const surro_triangulation **triangulation);

/* Makes in `pool` two rows of the points for each edge, the lower first, in rising order. */
surro_status surro_triangulation_edges(surro_context *ctx, surro_pool *pool,
                                       const surro_triangulation *triangulation, size_t **ends,
                                       size_t *count);

/* Takes the columns of x in order, and makes the answer in `pool`. */
surro_status surro_locate(surro_context *ctx, surro_pool *pool,
                          const surro_triangulation *triangulation, const surro_matrix *x,
                          surro_locations *locations);

#endif
