/* What finding a point needs to know of the simplices. It is all in the frame's unit coordinates,
 * which keeps the digits of points that are far from the origin. */
#ifndef DELAUNAY_LOCATOR_H
#define DELAUNAY_LOCATOR_H

#include "geometry/frame.h"

#include <surro/plugin.h>

#define NO_SIMPLEX SIZE_MAX
/* How negative a barycentric coordinate may be by round-off: inside the hull, and on its rim, where
 * simplices can be very thin. */
#define INNER_SLACK 1e-12
#define RIM_SLACK 1e-7
/* In sides of the box: no point is taken to be farther. */
#define FARTHEST 1e100

typedef struct locator {
    frame box;
    double longest;   /* side of the box */
    double *inverses; /* d by d a simplex: row j is the gradient of barycentric coordinate j + 1 */
    size_t *neighbours; /* the simplex across from each vertex, or NO_SIMPLEX */
    surro_matrix rim;   /* the vertices of the faces that have no neighbour */
    size_t cuts;        /* of each side of the box, into cells */
    size_t *starts;     /* a simplex near the middle of each cell */
} locator;

/* Takes simplices of any order, drops the flat ones, and fills the triangulation and its locator.
 */
surro_status chart_simplices(surro_context *ctx, surro_triangulation *mesh, size_t *vertices,
                             size_t count);
surro_status choose_starts(surro_context *ctx, const surro_triangulation *mesh);

surro_status locate_points(surro_context *ctx, const surro_triangulation *mesh,
                           const surro_matrix *x, const surro_locations *locations);
surro_status write_locator(surro_context *ctx, surro_source *source,
                           const surro_triangulation *mesh, const char **name);

#endif
