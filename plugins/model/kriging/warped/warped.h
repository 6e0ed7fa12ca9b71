/* Warped Kriging: a weighted average of a few members. Each is ordinary Kriging of a mapped output
 * g, in coordinates made from mapped inputs, and comes back through the inverse map G. */
#ifndef WARPED_WARPED_H
#define WARPED_WARPED_H

#include "../kriging.h"
#include "tune.h"

/* A tuned structure, conditioned on the points in use. */
typedef struct member {
    const tuned *fit;
    anova kernel;
    surro_kernel as_kernel;
    inverse_map inverse;
    double noise;    /* the variance of g about its function */
    kriging latent;  /* of g, in the coordinates */
    surro_runs runs; /* for its trend */
    surro_surrogate as_kriging;
} member;

typedef struct warped {
    kriging_points points;
    size_t count;
    tuned *fits; /* the heaviest first */
    member *members;
    double noise; /* its mean variance over the runs, in the user's units */
} warped;

/* structures.c: the structures that the options and the size of the problem allow, at the means of
 * their priors; in a fold, only the parents and those that the whole fit weighs most. */
surro_status enter_structures(surro_context *ctx, const surro_surrogate *surrogate, warped *model);
/* Sets what the options say of the noise. */
void set_noise(const surro_surrogate *surrogate, const kriging_points *points, structure *shape);

/* ensemble.c: tunes them, and keeps those that get a weight. */
surro_status tune_ensemble(surro_context *ctx, const surro_surrogate *surrogate, warped *model);

/* fit.c: the parts that fit and load share. */
surro_status start_warped(surro_context *ctx, surro_surrogate *surrogate, warped **model);
surro_status condition_members(surro_context *ctx, const surro_surrogate *surrogate, warped *model);

/* predict.c: a row a point, in `pool`. Unless NULL, `slopes` gets dz/dx of each feature. */
surro_status coordinates_at(surro_context *ctx, surro_pool *pool, const member *part,
                            const surro_matrix *x, surro_matrix *coordinates, surro_matrix *slopes);

/* The slots. */
surro_status warped_fit(surro_context *ctx, surro_surrogate *surrogate);
surro_surrogate_map warped_predict, warped_predict_noise, warped_from_normal;
surro_status warped_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *mean,
                                     const surro_matrix *variance);
surro_status warped_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *a, const surro_matrix *b,
                               const surro_matrix *covariance);
surro_status warped_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, const surro_matrix *gradient);
surro_status warped_loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals);
surro_status warped_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state);
surro_status warped_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state);
surro_status warped_describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description);
surro_status warped_write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name);

extern const surro_model_table warped_table;

#endif
