/* K-fold cross-validation, with whole classes of runs in each fold. */
#ifndef MODEL_FOLDS_H
#define MODEL_FOLDS_H

#include "model/model.h"
#include "runs/levels.h"

typedef struct run_classes {
    const levels *columns; /* of the active inputs; NULL for an inner model */
    partition twins;       /* each point, with any that nearly repeat it */
    partition groups;      /* given or found, with their twins; none if the runs are independent */
} run_classes;

surro_status run_classes_of(surro_context *ctx, const surro_model *model,
                            const run_classes **classes);

/* Those that stand for a new point each. */
static inline partition independent_runs(const run_classes *classes)
{
    return classes->groups.count ? classes->groups : classes->twins;
}

/* The fold of each run; check with surro_allocated. */
partition deal_folds(surro_pool *pool, const surro_model *model, partition classes, size_t folds,
                     uint64_t seed);

/* Fills `residuals` and `variances` for the runs of the first `count` folds; NaN for the others. */
surro_status run_folds(surro_context *ctx, const surro_model *model, size_t output,
                       partition classes, size_t count, const surro_validation *validation);

#endif
