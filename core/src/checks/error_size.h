/* How large a model's error is, and how well that is known. */
#ifndef CHECKS_ERROR_SIZE_H
#define CHECKS_ERROR_SIZE_H

#include "model/model.h"

/* The sum of the squared shares that the classes have of the sum of squares of values - centre. It
 * is 3/n for n normal values, and 1 if one has it all. */
surro_status concentration_of(surro_context *ctx, const surro_matrix *values, bool is_centred,
                              partition classes, double *concentration);

/* Mean squares are over the variance of the runs' outputs. */
typedef struct error_size {
    bool is_known;           /* else the model cannot be cross-validated, and the rest is 0 */
    surro_estimate held_out; /* the error by cross-validation */
    double noise;            /* the part of that which is known to be noise */
    double expected; /* by the calibrated variances under the distribution, without that noise */
    double remote;   /* what may be added to that out of the runs' reach */
    double runs;     /* how many are independent */
    double of_residuals, of_outputs; /* their concentrations */
} error_size;

/* Of an output that varies. */
surro_status error_size_of(surro_context *ctx, const surro_model *model, size_t output,
                           const error_size **size);

#endif
