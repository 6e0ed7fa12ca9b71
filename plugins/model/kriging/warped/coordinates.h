/* From inputs to the kernel's coordinates. Each is linear in the mapped features z: an axis is one
 * feature times its rate, and a direction or the amplitude is a weighted sum of all. */
#ifndef WARPED_COORDINATES_H
#define WARPED_COORDINATES_H

#include "../process.h"
#include "parameters.h"

/* The blocks that a coordinate depends on. */
typedef struct coordinate {
    size_t block;   /* of its rate, or of its sum's weights */
    size_t feature; /* SIZE_MAX for a sum */
    size_t weight;  /* the place of its weight among the parameters, or SIZE_MAX */
} coordinate;

coordinate coordinate_of(const parameters *theta, size_t k);

/* The derivative of a coordinate by one feature. */
double coefficient_of(const parameters *theta, const coordinate *of, size_t feature);

/* The kernel, with room for its weights; check with surro_allocated. */
anova anova_new(surro_pool *pool, const parameters *theta);
void set_weights(const parameters *theta, const anova *kernel);

/* The map of a feature, or after them of the output, not yet standardised. */
power_map map_at(const parameters *theta, size_t feature);

/* A row a point in each. */
void set_coordinates(const parameters *theta, const surro_matrix *z,
                     const surro_matrix *coordinates);

/* The gradient in z of a process's mean, whose weights are alpha, at some coordinates. */
surro_status slopes_by_feature(surro_context *ctx, const parameters *theta, const process *gp,
                               const double *alpha, const surro_matrix *coordinates,
                               const surro_matrix *slopes);

#endif
