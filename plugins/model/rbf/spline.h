/* The state of a fitted model. */
#ifndef RBF_SPLINE_H
#define RBF_SPLINE_H

#include "geometry/scatter.h"

typedef struct spline {
    scatter data;
    size_t power;
    surro_matrix weights;      /* a row a point, and a column an output */
    surro_matrix coefficients; /* a row a linear term */
} spline;

surro_status spline_write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name);

#endif
