/* Another model, of a power or the logarithm of the output, in those of some inputs. */
#ifndef TRANSFORMED_TRANSFORMED_H
#define TRANSFORMED_TRANSFORMED_H

#include "power.h"

typedef struct transformed {
    double *powers; /* one an input */
    double output_power;
    surro_runs runs; /* as the inner model sees them */
    const surro_model *inner;
    double noise;             /* the inner model's */
    bool has_noise;           /* whether its variances include that */
    double mean_square_slope; /* of the output by its transform, over the runs */
} transformed;

/* runs.c: sets the powers and the runs. */
surro_status transform_runs(surro_context *ctx, const surro_surrogate *surrogate,
                            transformed *model);
/* In `pool`. It fails at a point where an input has no such power. */
surro_status transform_points(surro_context *ctx, surro_pool *pool, const transformed *model,
                              const surro_matrix *x, surro_matrix *points);

/* predict.c: the slots. */
surro_surrogate_map transformed_predict, transformed_predict_noise, transformed_from_normal;
surro_status transformed_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                          const surro_matrix *x, const surro_matrix *mean,
                                          const surro_matrix *variance);
surro_status transformed_covariance(surro_context *ctx, const surro_surrogate *surrogate,
                                    size_t output, const surro_matrix *a, const surro_matrix *b,
                                    const surro_matrix *covariance);
surro_status transformed_gradient(surro_context *ctx, const surro_surrogate *surrogate,
                                  size_t output, const surro_matrix *x,
                                  const surro_matrix *gradient);
/* From the inner model's residuals at the runs, and any variances, to the output's own. */
void untransform_errors(const surro_surrogate *surrogate, double *residuals, double *variances);

#endif
