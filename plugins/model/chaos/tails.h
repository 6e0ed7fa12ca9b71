/* How far to trust polynomials of a long-tailed input beyond its runs.
 *
 * No run lies in the far tails, so no cross-validation sees a high degree swing away there, though
 * under the law those swings can outweigh the whole output. What can be known is the amplification:
 * by how much the mean square of a polynomial under the law can exceed that at the runs. An error
 * at the runs may hide one that many times larger. */
#ifndef CHAOS_TAILS_H
#define CHAOS_TAILS_H

#include "polynomials/tensor.h"

#include <surro/plugin/runs.h>

typedef struct tails {
    surro_matrix amplification; /* a row a degree and a column an input; 1 without a long tail */
    double limit;               /* terms with more are not offered to the selector */
} tails;

/* With no limit. */
surro_status tails_new(surro_context *ctx, surro_pool *pool, const tensor_basis *basis,
                       const surro_runs *runs, size_t degree, tails *made);

/* The largest among the factors of the terms from `first` to before `end`. */
double amplification_of(const tails *guard, const surro_terms *terms, size_t first, size_t end);

#endif
