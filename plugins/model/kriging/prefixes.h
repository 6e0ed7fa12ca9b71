/* Optimal PC-Kriging: the prefix of a ranked trend with the least leave-one-out error. */
#ifndef KRIGING_PREFIXES_H
#define KRIGING_PREFIXES_H

#include "tune.h"

typedef enum prefix_search {
    WHOLE_TREND,
    TUNE_AT_A_FEW, /* and at each of those lengths, look at every prefix */
    TUNE_AT_EVERY  /* as the papers do */
} prefix_search;

typedef struct prefix_choice {
    process_parameters at;
    size_t terms;
    double *errors; /* errors[p]: the leave-one-out error with p terms, for p from 1 */
} prefix_choice;

static inline process_data with_prefix(const process_data *data, size_t terms)
{
    process_data prefix = *data;
    prefix.f.columns = terms;
    return prefix;
}

/* `best` brings the parameters to start from, and room for the errors. If it has terms, they and
 * the parameters come from a fit to nearly the same runs, and one tuning from there is enough. */
surro_status choose_prefix(surro_context *ctx, const tuning *how, const process_data *data,
                           prefix_search search, prefix_choice *best);

/* Shortens the best prefix to where the errors level off (Schöbi et al., section 6.3.5). */
surro_status back_to_plateau(surro_context *ctx, const tuning *how, const process_data *data,
                             prefix_search search, prefix_choice *best);

#endif
