/* The one use of qhull. It never prints or ends the process, and any thread may call it. */
#ifndef DELAUNAY_HULL_H
#define DELAUNAY_HULL_H

#include <surro/matrix.h>

/* The facets on the underside of the convex hull of points that have a height each, as d + 1 rows
 * of `points` a facet, made in `pool`. The points must span their d dimensions, and they and their
 * heights be of order 1. Seen from below, some facets at the rim may be flat. */
surro_status lower_hull(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                        const double *heights, size_t **vertices, size_t *count);

#endif
