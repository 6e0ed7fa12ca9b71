/* Sharing new points among the edges. */
#ifndef MESH_ALLOCATE_H
#define MESH_ALLOCATE_H

#include "edges.h"

/* Fills `added` with points spaced evenly along edges, and lowers its rows if the edges run out. */
surro_status allocate_points(surro_context *ctx, const surro_value *options, edges *list,
                             const double *errors, surro_matrix *added);

#endif
