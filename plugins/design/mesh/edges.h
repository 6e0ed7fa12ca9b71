/* The Delaunay edges of the nodes. They come from a triangulation where that is cheap. Otherwise
 * every pair of nodes is listed, and a pair is tested only once its error has made it matter. */
#ifndef MESH_EDGES_H
#define MESH_EDGES_H

#include "geometry/cone.h"
#include "nodes.h"
#include "optimise/heap.h"

typedef enum verdict { UNTESTED, EDGE, NO_EDGE } verdict;

typedef struct pair {
    size_t from, to;
    verdict verdict;
} pair;

typedef struct edges {
    const nodes *mesh;
    size_t count;
    pair *pairs;
    heap queue; /* of pairs */
    /* Work space for the test of one pair. */
    cone test;
    double *middle, *direction;
} edges;

surro_status list_edges(surro_context *ctx, const surro_design *design, const nodes *mesh,
                        edges *list);

/* Puts all pairs in the queue, with a key each. */
void queue_pairs(edges *list, const double *keys);
/* Drops pairs until the first in the queue is an edge, or none is left. */
surro_status skip_to_edge(surro_context *ctx, edges *list);

/* Coordinate k of the point at a share of the way along a pair. */
double along_pair(const edges *list, size_t item, size_t k, double share);

#endif
