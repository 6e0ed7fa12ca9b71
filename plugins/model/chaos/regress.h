/* The least-squares coefficients of terms that are already chosen. */
#ifndef CHAOS_REGRESS_H
#define CHAOS_REGRESS_H

#include "polynomials/tensor.h"

#include <surro/plugin/runs.h>

/* With many runs, columns are made for so many at a time. */
enum { RUNS_AT_ONCE = 512 };

typedef struct regressed {
    double *coefficients, *residuals;
    surro_matrix r_inverse; /* of the QR of the terms at the runs */
} regressed;

/* The constant is the first term. `loo` may be NULL, or gets the residual of each run when its
 * point is left out. */
surro_status regress(surro_context *ctx, surro_pool *pool, const tensor_basis *basis,
                     const surro_terms *terms, const surro_runs *runs, regressed *result,
                     double *loo);

#endif
