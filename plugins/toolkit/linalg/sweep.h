/* The inner products of all candidates with a vector, which a selector needs at every step.
 *
 * The candidates' columns outgrow the cache, and reading them would take most of its time. But each
 * is a shorter candidate times a function of one input, and those few functions stay in the cache.
 */
#ifndef LINALG_SWEEP_H
#define LINALG_SWEEP_H

#include <surro/plugin/selector.h>

typedef struct sweep {
    const surro_matrix *columns;
    struct sweep_step *steps; /* NULL if the columns are read as they are */
    surro_matrix factors;     /* the candidates with one input or none, padded with zeros */
    surro_matrix partial; /* a block of the vector, times the first 0, 1, ... factors of a term */
} sweep;

/* `columns` is borrowed. */
surro_status sweep_new(surro_context *ctx, surro_pool *pool, const surro_terms *terms,
                       const surro_matrix *columns, sweep *made);

/* products = columns' v */
void sweep_products(const surro_context *ctx, const sweep *plan, const double *v, double *products);

#endif
