/* What a model does not know about one output at the sites, as runs are added. */
#ifndef VARIANCE_UNCERTAINTY_H
#define VARIANCE_UNCERTAINTY_H

#include "sites.h"

/* Both are over the variance of the output in the runs, so that outputs compare. */
typedef struct uncertainty {
    surro_matrix covariance;
    double negligible; /* a variance up to this is round-off */
} uncertainty;

/* The output must vary over the runs. */
surro_status uncertainty_new(surro_context *ctx, surro_pool *pool, const surro_model *model,
                             size_t output, const sites *points, uncertainty *made);

/* The variance at point i, or 0 if it is negligible. */
double variance_at(const uncertainty *errors, size_t i);

/* Takes out what a run without noise at point i would tell; its result does not matter. */
void add_run(const uncertainty *errors, size_t i);

#endif
