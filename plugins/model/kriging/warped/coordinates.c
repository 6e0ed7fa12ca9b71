#include "coordinates.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>

static size_t place_of(const parameters *theta, size_t part, size_t k)
{
    return size_of(theta, part) ? theta->start[part] + k : SIZE_MAX;
}

coordinate coordinate_of(const parameters *theta, size_t k)
{
    if (k < theta->features) return (coordinate){RATES, k, place_of(theta, WEIGHTS, k)};
    k -= theta->features;
    if (k < theta->shape.directions)
        return (coordinate){DIRECTIONS + k, SIZE_MAX, place_of(theta, DIRECTION_WEIGHTS, k)};
    k -= theta->shape.directions;
    if (k < size_of(theta, SUMMAND_RATES))
        return (coordinate){SUMMAND_RATES, k, place_of(theta, SUMMAND_WEIGHTS, k)};
    k -= size_of(theta, SUMMAND_RATES);
    if (k < size_of(theta, LINEAR_RATES)) return (coordinate){LINEAR_RATES, k, SIZE_MAX};
    return (coordinate){AMPLITUDES, SIZE_MAX, SIZE_MAX};
}

double coefficient_of(const parameters *theta, const coordinate *of, size_t feature)
{
    const double value = values_of(theta, of->block)[feature];
    return of->feature == SIZE_MAX ? value : of->feature == feature ? exp(value) : 0;
}

anova anova_new(surro_pool *pool, const parameters *theta)
{
    anova kernel = {theta->shape.profile,          theta->features + theta->shape.directions,
                    size_of(theta, SUMMAND_RATES), size_of(theta, LINEAR_RATES),
                    theta->shape.has_amplitude,    theta->shape.has_weights};
    kernel.most_log_amplitude = INFINITY;
    kernel.weights = surro_doubles(pool, count_coordinates(&kernel), 1);
    kernel.rests = surro_doubles(pool, count_coordinates(&kernel), 1);
    return kernel;
}

void set_weights(const parameters *theta, const anova *kernel)
{
    for (size_t k = 0; k < kernel->factors + kernel->summands; k++) {
        const size_t place = coordinate_of(theta, k).weight;
        const double odds = place == SIZE_MAX ? INFINITY : exp(theta->values[place]);
        kernel->weights[k] = k < kernel->factors ? 1 / (1 + 1 / odds) : odds;
        kernel->rests[k] = 1 / (1 + odds);
    }
}

power_map map_at(const parameters *theta, size_t feature)
{
    power_map map = theta->maps[feature];
    if (feature < theta->features && theta->shape.maps_inputs)
        map.curve = values_of(theta, CURVES)[feature];
    if (feature == theta->features && theta->shape.maps_output)
        map.curve = *values_of(theta, OUTPUT_CURVE);
    return map;
}

void set_coordinates(const parameters *theta, const surro_matrix *z,
                     const surro_matrix *coordinates)
{
    for (size_t k = 0; k < coordinates->columns; k++) {
        const coordinate of = coordinate_of(theta, k);
        double *column = surro_column(coordinates, k);
        memset(column, 0, z->rows * sizeof *column);
        if (of.feature == SIZE_MAX)
            surro_multiply_vector(1, z, SURRO_PLAIN, values_of(theta, of.block), 1, column);
        else
            surro_add_scaled(coefficient_of(theta, &of, of.feature), surro_column(z, of.feature),
                             column, z->rows);
    }
}

surro_status slopes_by_feature(surro_context *ctx, const parameters *theta, const process *gp,
                               const double *alpha, const surro_matrix *coordinates,
                               const surro_matrix *slopes)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix own = surro_matrix_new(scratch, slopes->rows, coordinates->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(mean_slopes(ctx, gp->kernel->base.state, &gp->data.x, alpha, coordinates, &own));
    surro_matrix_fill(slopes, 0);
    for (size_t k = 0; k < own.columns; k++) {
        const coordinate of = coordinate_of(theta, k);
        for (size_t f = 0; f < theta->features; f++)
            if (of.feature == SIZE_MAX || of.feature == f)
                surro_add_scaled(coefficient_of(theta, &of, f), surro_column(&own, k),
                                 surro_column(slopes, f), slopes->rows);
    }
    return SURRO_OK;
}
