/* Sample paths of a Gaussian process. */
#ifndef NUMERICS_PATHS_H
#define NUMERICS_PATHS_H

#include <surro/plugin/model.h>

/* The `sample` slot of a surrogate whose errors are Gaussian, from its `predict` and `covariance`.
 * `round_off` is that of a covariance, or 0 if it is no more than the largest variance implies. */
surro_status gaussian_paths(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, double round_off, uint64_t seed,
                            const surro_matrix *paths);

#endif
