/* The usual cross-validation of a model, on which its warnings and intervals rest. */
#ifndef CHECKS_HELD_OUT_H
#define CHECKS_HELD_OUT_H

#include "model/folds.h"

enum { USUAL_FOLDS = 10 };

typedef struct held_out {
    const double *residuals; /* a column for each output asked for; NULL if the validation fails */
    const double *variances; /* NULL unless they came at little cost */
    surro_status status;     /* of that failure, with its message and code */
    const char *error, *code;
} held_out;

/* A validation that fails for good is a finding too, and this gives SURRO_OK. */
surro_status held_out_of(surro_context *ctx, const surro_model *model, size_t output,
                         const held_out **found);

/* Enough of those residuals to calibrate by, with their variances if the model has any. The other
 * runs have NaN. */
surro_status calibration_runs(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              size_t output, held_out *found);

#endif
