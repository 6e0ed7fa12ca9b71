/* The tensorised Bayesian linear model of Pronzato (2017). */
#ifndef BLM_BLM_H
#define BLM_BLM_H

#include "solution.h"

#include <surro/plugin/posterior.h>

typedef struct blm {
    prior prior;
    bool is_tuned;
    double offset;     /* taken off the outputs, to keep the digits of a small variation */
    solution solution; /* whose mean has the offset put back */
    double scale;      /* sigma^2 */
} blm;

static inline const blm *state_of(const surro_surrogate *surrogate)
{
    return surrogate->base.state;
}

/* fit.c */
surro_status blm_fit(surro_context *ctx, surro_surrogate *surrogate);
surro_status blm_update(surro_context *ctx, surro_surrogate *surrogate, const surro_surrogate *old);
surro_status blm_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state);
surro_status blm_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state);
/* The runs from `first` on, with `offset` taken off their outputs. */
surro_status regressors_of(surro_context *ctx, surro_pool *pool, const surro_surrogate *surrogate,
                           size_t first, double offset, regressors *runs);

/* export.c */
surro_status blm_write_c(surro_context *ctx, surro_source *source, const surro_surrogate *surrogate,
                         const char **name);

/* describe.c */
surro_status blm_describe(surro_context *ctx, const surro_surrogate *surrogate,
                          surro_value *description);

#endif
