#ifndef CHECKS_INDEX_ERROR_H
#define CHECKS_INDEX_ERROR_H

#include "model/model.h"

/* Widens the intervals of the moments, and of the indices unless they have it, by the model's own
 * error. The output varies, and `groups` are as in surro_analyse. */
surro_status add_model_error(surro_context *ctx, const surro_model *model, size_t output,
                             const surro_matrix *groups, surro_indices *indices);

#endif
