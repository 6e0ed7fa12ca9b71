/* Runs as an interpolating model wants them: one value at each point, and inputs of one scale. */
#ifndef GEOMETRY_SCATTER_H
#define GEOMETRY_SCATTER_H

#include "geometry/repeats.h"

#include <surro/plugin.h>

typedef struct scatter {
    const surro_runs *runs;
    groups points;     /* of the runs */
    surro_matrix x, y; /* each point, scaled, and the mean of its runs */
} scatter;

/* The length that is 1 once scaled: the range of a uniform law with the input's deviation. */
double input_scale(const surro_runs *runs, size_t input);
/* A scaled copy of some points, whose origin is the first run. Check the pool afterwards. */
surro_matrix scale_points(surro_pool *pool, const surro_runs *runs, const surro_matrix *x);
/* The same in exported C: `void name(const double *x, double *scaled)`. */
surro_status write_scaling(surro_context *ctx, surro_source *source, const surro_runs *runs,
                           const char **name);

surro_status gather_scatter(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                            scatter *data);
/* Tells the user if any runs were averaged. */
void note_averages(surro_context *ctx, const scatter *data);

#endif
