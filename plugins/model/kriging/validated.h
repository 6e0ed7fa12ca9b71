/* The length of PC-Kriging's trend by cross-validation, with the selection inside the folds. */
#ifndef KRIGING_VALIDATED_H
#define KRIGING_VALIDATED_H

#include <surro/plugin.h>

/* Lowers `terms` from the number that the chaos keeps to the best. */
surro_status validate_prefixes(surro_context *ctx, const surro_surrogate *surrogate, size_t *terms);

#endif
