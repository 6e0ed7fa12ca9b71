/* Trials in the memo of the runs, for other models that would make the very same ones. */
#ifndef CHAOS_RECALL_H
#define CHAOS_RECALL_H

#include "chaos/trial.h"

/* As run_trial, but it takes the result from the memo if it is there, and else leaves it there. */
surro_status recall_or_run_trial(surro_context *ctx, surro_pool *pool, const regression *problem,
                                 const truncation *sets, size_t count, bool whole_path,
                                 trial *result);

#endif
