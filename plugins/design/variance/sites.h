/* The points at which a design follows the model's variances: its candidates, then the points of
 * the existing design that the model was not fitted to. */
#ifndef VARIANCE_SITES_H
#define VARIANCE_SITES_H

#include "designs/cloud.h"

/* Up to this squared distance in the unit cube, two points are the same. */
#define NO_GAP (SAME_COORDINATE * SAME_COORDINATE)

typedef struct sites {
    size_t count;    /* of the candidates */
    candidates unit; /* all the sites, with their gaps from the model's runs */
    surro_matrix x;  /* the same in the inputs' units */
} sites;

/* In the design's pool. */
surro_status draw_sites(surro_context *ctx, surro_design *design, size_t count, sites *drawn);

#endif
