#ifndef INTERFACES_INPUTS_H
#define INTERFACES_INPUTS_H

#include <surro/inputs.h>

/* The same inputs, with nothing that points into the old ones. */
surro_status copy_inputs(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         const surro_inputs **copy);

/* Copies the columns of x that hold the inputs, in their order. */
surro_status pick_inputs(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         const surro_matrix *x, surro_matrix *picked);

/* A note if values of x, in the columns listed or else in order, are outside the distributions. */
void note_outside_range(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x,
                        const size_t *columns, const char *what);

#endif
