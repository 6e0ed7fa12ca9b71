/* The Karhunen-Loève surrogate of Azzi et al. (2018), whose equations the comments cite:
 *
 *     H(x, k) = mean(x) + sum over i of mode_i(x) score_ik.
 *
 * A mode is an eigenvector of the covariance times the root of its eigenvalue, so it is in the
 * output's unit. Over the seeds k, the scores have mean 0 and the identity as covariance. */
#ifndef KL_KL_H
#define KL_KL_H

#include "polynomials/tensor.h"

#include <surro/plugin.h>

/* A mode's length as a share of the first's, under which (11) would divide by round-off. */
#define SHORTEST_MODE 1e-12

/* The modes as polynomials, which the covariance route makes them. */
typedef struct polynomial_modes {
    tensor_basis basis;
    surro_terms terms;
    surro_matrix coefficients; /* a row a term and a column a mode */
} polynomial_modes;

typedef struct kl {
    surro_runs means, modes; /* at the points of the runs */
    surro_matrix scores;     /* a row a mode and a column a seed */
    double share;            /* of the variance over the seeds, that the modes hold */

    const surro_model *mean_model;
    /* By the route, one of these; or neither, if there are no modes. */
    const surro_model *mode_model;
    polynomial_modes *polynomials;
} kl;

/* modes.c */
/* Sets `means` to those of the rows of y, and makes y less them. */
surro_status centre(surro_context *ctx, surro_pool *pool, const surro_matrix *y, double *means,
                    surro_matrix *centred);
/* The modes of the covariance weight^2 a a', largest first, whose length is above `negligible` and
 * is not round-off beside the first. */
surro_status find_modes(surro_context *ctx, surro_pool *pool, const surro_matrix *a, double weight,
                        double negligible, surro_matrix *modes);
/* How many of the modes the options `modes` and `share` keep. */
size_t count_kept(const surro_matrix *modes, const surro_value *options);
/* Sets the scores and the share from the modes. */
surro_status project(surro_context *ctx, surro_pool *pool, const surro_matrix *centred, kl *model);
double eigenvalue(const surro_matrix *modes, size_t i);
double sum_of_squares(const surro_matrix *m);

/* covariance.c */
/* Replaces the modes of the runs' covariance by those of its chaos expansion. */
surro_status expand_covariance(surro_context *ctx, surro_pool *pool,
                               const surro_surrogate *surrogate, surro_matrix *modes,
                               polynomial_modes *polynomials);
void polynomials_save(const polynomial_modes *polynomials, surro_value *state);
surro_status polynomials_load(surro_context *ctx, surro_pool *pool, const surro_value *state,
                              const surro_runs *modes, polynomial_modes *polynomials);
size_t polynomials_degree(const polynomial_modes *polynomials);

/* kriged.c */
/* Replaces a spec of Kriging by one with the same lengths for all the modes. */
surro_status share_lengths(surro_context *ctx, surro_pool *pool, const surro_runs *modes,
                           const surro_value **spec);

/* paths.c */
surro_surrogate_map kl_predict;
surro_status kl_predict_output(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *x, double *means);
surro_status kl_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                           const surro_matrix *a, const surro_matrix *b,
                           const surro_matrix *covariance);
surro_status kl_sample(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                       const surro_matrix *x, uint64_t seed, const surro_matrix *paths);

/* export.c */
surro_status kl_write_c(surro_context *ctx, surro_source *source, const surro_surrogate *surrogate,
                        const char **name);

/* seeds.c */
surro_status note_unrelated_seeds(surro_context *ctx, const surro_matrix *x,
                                  const surro_matrix *centred);

#endif
