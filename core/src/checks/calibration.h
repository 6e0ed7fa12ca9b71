/* From a method's own variances to those that its errors bear out. */
#ifndef CHECKS_CALIBRATION_H
#define CHECKS_CALIBRATION_H

#include "model/model.h"

#define NORMAL_975 1.959963984540054

/* The factor on one output's variances; for a model that has none, the variance itself. It is NaN
 * if the model cannot be cross-validated. */
surro_status variance_scale_of(surro_context *ctx, const surro_model *model, size_t output,
                               double *scale);

/* The factor that surro_predict applies: that one, or 1 if the variances are to stand. */
surro_status applied_scale_of(surro_context *ctx, const surro_model *model, size_t output,
                              double *scale);

/* What to add to the method's own variance, before it is scaled. */
double noise_to_add(const surro_model *model, size_t output, surro_noise noise);

/* The variance of the noise that the user gave, or that replicates show. */
surro_status known_noise_of(surro_context *ctx, const surro_model *model, size_t output,
                            double *noise);

#endif
