/* Polyharmonic splines: -r, r^2 log r or r^3, for the powers 1, 2 and 3. With these signs, each is
 * positive definite on weights that are orthogonal to the linear polynomials. */
#ifndef RBF_RADIAL_H
#define RBF_RADIAL_H

#include <surro/matrix.h>

/* Sets out(i, j) to the function of the distance from a_i to b_j. */
void radial_values(const surro_context *ctx, size_t power, const surro_matrix *a,
                   const surro_matrix *b, const surro_matrix *out);
/* The same for its derivative over the distance; 0 where the points meet. */
void radial_slopes(const surro_context *ctx, size_t power, const surro_matrix *a,
                   const surro_matrix *b, const surro_matrix *out);

/* The constant, then the columns of x. Check the pool afterwards. */
surro_matrix linear_terms(surro_pool *pool, const surro_matrix *x);

#endif
