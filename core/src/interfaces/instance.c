#include "interfaces/instance.h"

#include <math.h>
#include <surro/plugin/distribution.h>

/* A fitted model is a sum of large terms that cancel, with round-off far above epsilon, and needs
 * this many times the usual step. */
#define FIT_ROUGHNESS 50

surro_status new_instance(surro_context *ctx, surro_pool *pool, surro_kind kind,
                          const surro_value *spec, size_t size, surro_instance **instance)
{
    *instance = surro_allocate(pool, 1, size);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_resolve(ctx, pool, kind, spec, *instance);
}

surro_status central_gradient(surro_context *ctx, scalar_field *field, const void *data,
                              const surro_matrix *x, const double *scales,
                              const surro_matrix *gradient)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix moved = surro_matrix_copy(scratch, x);
    double *below = surro_doubles(scratch, x->rows, 1), *width = surro_doubles(scratch, x->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < x->columns; k++) {
        const double *centre = surro_column(x, k), step = DIFFERENCE_STEP * scales[k];
        double *at = surro_column(&moved, k), *slope = surro_column(gradient, k);
        for (size_t i = 0; i < x->rows; i++) at[i] = nextafter(centre[i] - step, -INFINITY);
        SURRO_TRY(field(ctx, data, &moved, below));
        for (size_t i = 0; i < x->rows; i++) {
            width[i] = centre[i] + step - at[i];
            at[i] = centre[i] + step;
        }
        SURRO_TRY(field(ctx, data, &moved, slope));
        for (size_t i = 0; i < x->rows; i++) {
            slope[i] = (slope[i] - below[i]) / width[i];
            at[i] = centre[i];
        }
    }
    return SURRO_OK;
}

surro_status gradient_by_inputs(surro_context *ctx, scalar_field *field, const void *data,
                                const surro_matrix *x, const surro_inputs *inputs,
                                const surro_matrix *gradient)
{
    SURRO_SCRATCH(scratch);
    double *scales = surro_doubles(scratch, inputs->count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < inputs->count; k++) scales[k] = FIT_ROUGHNESS * inputs->laws[k]->sd;
    return central_gradient(ctx, field, data, x, scales, gradient);
}
