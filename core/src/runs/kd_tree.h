/* A k-d tree, to find the points near a place. */
#ifndef RUNS_KD_TREE_H
#define RUNS_KD_TREE_H

#include <surro/matrix.h>

typedef struct kd_tree kd_tree;

/* It keeps a copy of the points; check with surro_allocated. */
const kd_tree *kd_tree_new(surro_pool *pool, const surro_matrix *points);

/* Takes a point within the radius, and returns the squared radius to go on with. */
typedef double kd_visitor(size_t row, double squared_distance, double squared_radius, void *data);

/* Visits the points within the radius of row i of `places`, and returns the last squared radius. */
double kd_search(const kd_tree *tree, const surro_matrix *places, size_t i, double squared_radius,
                 kd_visitor *visit, void *data);

/* The distance from row i of `places` to the nearest point. */
double kd_distance(const kd_tree *tree, const surro_matrix *places, size_t i);

#endif
