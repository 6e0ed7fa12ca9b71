/* The nodes of the mesh, in the unit cube of the inputs that vary. */
#ifndef MESH_NODES_H
#define MESH_NODES_H

#include "designs/cloud.h"

typedef struct nodes {
    const surro_inputs *inputs;
    const size_t *varying; /* the input of each column */
    double *low, *high;    /* the box */
    surro_matrix points; /* distinct: those of the design and the model, then corners not in them */
    size_t known;        /* how many come before those corners */
} nodes;

surro_status gather_nodes(surro_context *ctx, const surro_design *design, const cloud *all,
                          nodes *mesh);

/* Moves each point to where the probabilities of its values are, so that where a law has atoms,
 * points with equal values are equal. */
void snap_to_atoms(const nodes *mesh, const surro_matrix *points);

/* Points of the mesh in the units of all the inputs. Check the pool afterwards. */
surro_matrix to_inputs(surro_pool *pool, const nodes *mesh, const surro_matrix *points);

#endif
