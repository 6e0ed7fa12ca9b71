/* Trials in the memo of the runs, for other models that would make the very same ones. */
#ifndef CHAOS_CACHE_H
#define CHAOS_CACHE_H

#include "trial.h"

/* As run_trial, but it takes the result from the memo if it is there, and else leaves it there. */
surro_status cached_trial(surro_context *ctx, surro_pool *pool, const regression *problem,
                          const truncation *sets, size_t count, bool whole_path, trial *result);

#endif
