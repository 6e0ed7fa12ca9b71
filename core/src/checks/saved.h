/* The fields of a model file that hold what the checks found. */
#ifndef CHECKS_SAVED_H
#define CHECKS_SAVED_H

#include "model/model.h"

surro_status save_checks(surro_context *ctx, const surro_model *model, surro_value *file);
/* The warnings are not read, but worked out again from the saved residuals. */
surro_status load_checks(surro_context *ctx, const surro_value *file, const surro_model *model);

#endif
