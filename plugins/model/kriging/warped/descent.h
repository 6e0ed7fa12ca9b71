#ifndef WARPED_DESCENT_H
#define WARPED_DESCENT_H

#include "posterior.h"

/* Moves the parameters downhill, and leaves the posterior evaluated there, with its gradient. */
surro_status descend(surro_context *ctx, posterior *at, size_t most_iterations, double *value);

/* The same by L-BFGS, in memory that grows only as the number of parameters. */
surro_status descend_widely(surro_context *ctx, posterior *at, size_t most_iterations,
                            double *value);

/* The Cholesky factor of a H + Q + damping I, in `pool`, and half the logarithm of its determinant.
 */
surro_status factor_curvature(surro_context *ctx, surro_pool *pool, const parameters *theta,
                              const surro_matrix *h, double a, double damping, surro_matrix *factor,
                              double *log_root);

#endif
