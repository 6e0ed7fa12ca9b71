#ifndef LHS_MAXIMIN_H
#define LHS_MAXIMIN_H

#include "designs/cloud.h"

/* For each column, coordinates in strata that no point has. An extension leaves some of those. */
typedef struct spares {
    surro_matrix values;
    size_t *counts;
} spares;

/* Moves the new points apart, by swapping coordinates among them and with the spares. */
surro_status spread_points(surro_context *ctx, surro_random *random, const cloud *design,
                           const spares *unused);

#endif
