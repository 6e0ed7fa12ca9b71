/* PC-Kriging's trend by cross-validation, with the selection inside the folds. */
#ifndef KRIGING_VALIDATED_H
#define KRIGING_VALIDATED_H

#include "kriging.h"

/* Lowers the terms from all that the chaos keeps to the best number. Or, if the chaos is best left
 * alone, holds the length scales at their shortest. */
surro_status validate_prefixes(surro_context *ctx, const surro_surrogate *surrogate, tuning *how,
                               prefix_choice *choice);

#endif
