/* From a surrogate's options and runs to the data of its process: the part that fit and load share.
 */
#ifndef KRIGING_SETUP_H
#define KRIGING_SETUP_H

#include "kriging.h"

typedef struct kriging_setup {
    kriging *model;     /* with its trend, columns, inputs and unit */
    process_data data;  /* with every independent column of the trend */
    double shift;       /* the multiple of the first column that was taken out of y */
    size_t exact_terms; /* the shortest prefix that fits the runs to round-off, or 0 */
} kriging_setup;

/* `state` is what was saved, or NULL to fit the trend. Only its first `most_columns` are looked at.
 */
surro_status set_up_kriging(surro_context *ctx, surro_surrogate *surrogate,
                            const surro_value *state, size_t most_columns, kriging_setup *setup);

/* Conditions the model's process on the first `terms` columns. */
surro_status condition_kriging(surro_context *ctx, const surro_surrogate *surrogate,
                               const kriging_setup *setup, size_t terms,
                               const process_parameters *at, double jitter);

#endif
