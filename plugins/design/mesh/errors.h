/* How much each pair of nodes needs points between them. */
#ifndef MESH_ERRORS_H
#define MESH_ERRORS_H

#include "edges.h"

/* Makes an error for each pair: in deviations of each output, and their norm over the outputs. */
surro_status measure_errors(surro_context *ctx, const surro_design *design, edges *list,
                            double **errors);

#endif
