/* The inputs of a simulator: a name and a law each, taken to be independent. */
#ifndef SURRO_INPUTS_H
#define SURRO_INPUTS_H

#include <surro/matrix.h>
#include <surro/value.h>

/* Read only. */
typedef struct surro_inputs {
    size_t count;
    const char *const *names;
    const struct surro_distribution *const *laws;
} surro_inputs;

/* From a list of distribution specs. Inputs without a `name` are x1, x2, ... */
surro_status surro_inputs_new(surro_context *ctx, surro_pool *pool, const surro_value *specs,
                              const surro_inputs **inputs);
/* The list that makes the same inputs again. */
surro_value *surro_inputs_specs(surro_pool *pool, const surro_inputs *inputs);

/* Sets columns[k] to the column of x that holds input k: by name if x has names, else in order. */
surro_status surro_match_columns(surro_context *ctx, const surro_inputs *inputs,
                                 const surro_matrix *x, size_t *columns);

/* Map points, in place, between the inputs' units and probabilities in the unit cube. */
surro_status surro_to_unit(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x);
surro_status surro_from_unit(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x);

#endif
