/* The point of a cone that is nearest to (0, ..., 0, 1): non-negative least squares by the active
 * sets of Lawson and Hanson, for many rays in few dimensions. */
#ifndef GEOMETRY_CONE_H
#define GEOMETRY_CONE_H

#include <surro/plugin/source.h>

/* A ray whose product with the residual is no larger cannot be told from one at right angles. */
#define NO_PULL 1e-14
/* Two or so are usual. The limit only ends a cycle that round-off has made. */
enum { MOST_STEPS_A_DIMENSION = 30 };

typedef struct cone {
    surro_matrix rays; /* a row each, of length near 1 or less; the caller fills them */
    /* The answer: a sum of `count` rays, with positive weights. */
    size_t count, *active;
    double *weights;
    /* Work space. The active rays are the columns of Q R. */
    surro_matrix q, r;
    double *residual, *trial, *pulls;
} cone;

/* Check the pool afterwards. */
cone cone_new(surro_pool *pool, size_t rays, size_t dimensions);

/* Sets the answer, and returns its distance from (0, ..., 0, 1). */
double project_on_cone(cone *work);

/* The same in exported C, where no array grows with the rays. It defines
 *     int name(const double *data, int *active, double *weights)
 * which gives the count, from the function `void ray(const double *data, int i, double *out)`. */
const char *write_cone_projection(surro_source *source, const char *ray, size_t rays,
                                  size_t dimensions);

#endif
