#ifndef INTERFACES_INPUTS_H
#define INTERFACES_INPUTS_H

#include "base/text.h"

#include <surro/inputs.h>
#include <surro/registry.h>

/* The same inputs, with nothing that points into the old ones. */
surro_status copy_inputs(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         const surro_inputs **copy);

/* Copies the columns of x that hold the inputs, in their order. */
surro_status pick_inputs(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         const surro_matrix *x, surro_matrix *picked);

/* The inputs whose values in x, in the columns listed or else in order, are outside their
 * distributions; as a list, or as a note if there are any. */
void list_outside_range(const surro_inputs *inputs, const surro_matrix *x, const size_t *columns,
                        listing *names);
void note_outside_range(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x,
                        const size_t *columns, const char *what);

/* Refuses inputs that the method of a resolved spec, or one inside it, has not declared. */
surro_status check_capabilities(surro_context *ctx, surro_kind kind, const surro_value *spec,
                                const surro_inputs *inputs);

#endif
