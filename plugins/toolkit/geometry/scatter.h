/* Runs as an interpolating model wants them: one value at each point, and inputs of one scale. */
#ifndef GEOMETRY_SCATTER_H
#define GEOMETRY_SCATTER_H

#include "geometry/repeats.h"

#include <surro/plugin.h>

/* An input is scaled as (x - origin) / unit. Under a logarithmic law of many decades, where the
 * small values would crowd together, log x takes the place of x down to `knee`, and its tangent
 * below that. */
typedef struct scaling {
    double origin, unit;
    double knee; /* 0 for no logarithm */
} scaling;

typedef struct scatter {
    const surro_runs *runs;
    scaling *scalings; /* one an input */
    groups points;     /* of the runs */
    surro_matrix x, y; /* each point, scaled, and the mean of its runs */
} scatter;

/* A scaled copy of some points. Check the pool afterwards. */
surro_matrix scale_points(surro_pool *pool, const scatter *data, const surro_matrix *x);
/* The same in exported C: `void name(const double *x, double *scaled)`. */
const char *write_scaling(surro_source *source, const scatter *data);
/* Turns derivatives by the scaled inputs at the points x into those by the inputs. */
void unscale_slopes(const scatter *data, const surro_matrix *x, const surro_matrix *slopes);

surro_status gather_scatter(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                            scatter *data);
/* Tells the user if any runs were averaged. */
void note_averages(surro_context *ctx, const scatter *data);

#endif
