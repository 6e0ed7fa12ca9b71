/* Hyperbolic truncation: the multi-indices whose q-norm is at most a degree, Schöbi et al. (13). */
#ifndef POLYNOMIALS_TRUNCATION_H
#define POLYNOMIALS_TRUNCATION_H

#include "polynomials/terms.h"

#include <math.h>

typedef struct truncation {
    size_t inputs, degree;
    double q;            /* INFINITY limits each input's degree alone */
    size_t interactions; /* the most inputs in one term */
} truncation;

/* Whether it is the set of a polynomial dimensional decomposition. */
static inline bool is_dimensional(const truncation *set)
{
    return isinf(set->q);
}

/* Without listing them, so it is quick however many there are. */
double count_terms(const truncation *set);

/* By total degree, then by number of inputs; the constant is first. Count them before. */
surro_status list_terms(surro_context *ctx, surro_pool *pool, const truncation *set,
                        surro_terms *terms);
/* The same for the terms that are in any of the sets. */
surro_status list_union(surro_context *ctx, surro_pool *pool, const truncation *sets, size_t count,
                        surro_terms *terms);

#endif
