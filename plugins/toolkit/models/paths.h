/* Sample paths of a Gaussian process. */
#ifndef MODELS_PATHS_H
#define MODELS_PATHS_H

#include <surro/plugin/model.h>

/* The `sample` slot of a surrogate whose errors are Gaussian, from its `predict` and `covariance`.
 * `round_off` is that of a covariance, or 0 if it is no more than the largest variance implies. */
surro_status gaussian_paths(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, double round_off, uint64_t seed,
                            const surro_matrix *paths);

/* The slot itself, with a `round_off` of 0. */
surro_status sample_gaussian(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, uint64_t seed, const surro_matrix *paths);

/* Adds `variance` to covariance(i, j) wherever a_i and b_j are the same point. */
void add_white_noise(const surro_matrix *a, const surro_matrix *b, double variance,
                     const surro_matrix *covariance);

#endif
