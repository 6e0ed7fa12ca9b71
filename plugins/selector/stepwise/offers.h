/* The order in which stepwise regression is offered the candidates, and which it is spared. */
#ifndef STEPWISE_OFFERS_H
#define STEPWISE_OFFERS_H

#include "polynomials/terms.h"

typedef struct offers {
    const surro_terms *terms;
    size_t *queue; /* the constant, then the terms of one input, then the interactions */
    size_t count, first_interaction;
} offers;

surro_status offers_new(surro_context *ctx, surro_pool *pool, const surro_terms *terms,
                        offers *made);

/* Keeps the interactions among the fewest inputs that make up `share` of the variance of a fit,
 * whose `count` terms are the constant and terms of one input. Cortesi et al. (14). */
surro_status screen_offers(surro_context *ctx, offers *list, const size_t *fitted,
                           const double *coefficients, size_t count, double share);

#endif
