/* How designs refuse what they cannot make. */
#ifndef DESIGNS_REFUSALS_H
#define DESIGNS_REFUSALS_H

#include <surro/plugin.h>

/* The end of the range of `n`. */
#define LARGEST_DESIGN 1e9

/* The nearest sizes that a design can have, on each side of the one wanted; 0 for none. */
typedef struct sizes {
    double wanted, below, above;
} sizes;

void offer_size(sizes *nearest, double size);
/* Fails with the nearest sizes. */
surro_status refuse_size(surro_context *ctx, const sizes *nearest, size_t inputs);

/* Fails if there are points to extend. */
surro_status require_new_design(surro_context *ctx, const surro_design *design);

/* For methods that compare all pairs: fails if so many points would take hours. */
surro_status require_few_points(surro_context *ctx, size_t count);

#endif
