/* What a Delaunay triangulation will cost, before it is tried. */
#ifndef GEOMETRY_COST_H
#define GEOMETRY_COST_H

#include <stddef.h>

/* A high estimate of the simplices of n scattered points in d dimensions, times (d + 1)^2: both
 * time and memory follow that. */
double triangulation_cost(size_t n, size_t d);

#endif
