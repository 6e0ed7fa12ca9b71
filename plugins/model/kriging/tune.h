/* Finding the length scales, the other hyperparameters and the nugget of a process. */
#ifndef KRIGING_TUNE_H
#define KRIGING_TUNE_H

#include "criterion.h"

/* In standard deviations of an input. The wide upper bound lets an input act linearly, or not at
 * all. */
#define SHORTEST_LENGTH 0.03
#define LONGEST_LENGTH 300.0

typedef enum length_rule { FIXED_LENGTHS, ONE_LENGTH, LENGTH_FOR_EACH } length_rule;

typedef struct tuning {
    criterion rule;
    length_rule lengths;
    bool frees_hyperparameters, frees_nugget;
    bool is_rough;         /* it saves the last half of the steps, which gain little */
    const double *spreads; /* the standard deviation of each input over the runs */
    size_t starts;
    uint64_t seed;
} tuning;

static inline bool tunes_nothing(const tuning *how)
{
    return how->lengths == FIXED_LENGTHS && !how->frees_hyperparameters && !how->frees_nugget;
}

/* Moves the free parameters of `at` to the best of several starts; or, with `from_here`, to the
 * optimum nearest to where they are. Lengths are rounded to the six digits that summaries show. */
surro_status tune(surro_context *ctx, const tuning *how, const process_data *data, bool from_here,
                  process_parameters *at);

#endif
