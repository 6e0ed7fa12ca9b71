/* Designs of experiments: where to run the simulator. */
#ifndef SURRO_DESIGN_H
#define SURRO_DESIGN_H

#include <surro/model.h>

/* Makes the spec's `n` points, in the inputs' units and with their names. To extend a design, give
 * its points as `existing`, and a `model` if the method needs one; only new points are returned.
 * Both may be NULL. Without a `seed`, each design of a context takes the next of a fixed series. */
surro_status surro_make_design(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                               const surro_inputs *inputs, const surro_matrix *existing,
                               const surro_model *model, surro_matrix *points);

#endif
