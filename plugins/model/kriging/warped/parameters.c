/* There are no bounds, only normal priors. A block's covariance is own I + common J, where J is all
 * ones: its parameters may move together more freely than apart. */
#include "parameters.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>

typedef struct block_prior {
    double own, common;
} block_prior;

/* Loose enough that a few runs an input outweigh them, but for the many weights of a direction.
 * The errors in the benchmarks change little with any one of them. */
static const block_prior priors[BLOCKS] = {
    [RATES] = {1, 4},
    [WEIGHTS] = {2.25, 4},
    [CURVES] = {0.15, 0},
    [SUMMAND_RATES] = {1, 4},
    [SUMMAND_WEIGHTS] = {9, 20},
    [LINEAR_RATES] = {0.5, 4},
    [AMPLITUDES] = {0.09, 0},
    [DIRECTIONS] = {0.012, 0},
    [DIRECTIONS + 1] = {0.012, 0},
    [DIRECTION_WEIGHTS] = {2.25, 4},
    [OUTPUT_CURVE] = {0.5, 0},
    [NUGGET] = {64, 0},
};

static size_t block_size(const structure *shape, size_t part, size_t features)
{
    switch (part) {
    case RATES:
        return features;
    case WEIGHTS:
        return shape->has_weights * features;
    case CURVES:
        return shape->maps_inputs * features;
    case SUMMAND_RATES:
    case SUMMAND_WEIGHTS:
        return shape->has_additive * features;
    case LINEAR_RATES:
        return shape->has_linear * features;
    case AMPLITUDES:
        return shape->has_amplitude * features;
    case DIRECTION_WEIGHTS:
        return shape->has_weights * shape->directions;
    case OUTPUT_CURVE:
        return shape->maps_output;
    case NUGGET:
        return shape->has_nugget;
    default:
        return part - DIRECTIONS < shape->directions ? features : 0;
    }
}

size_t parameters_of(const structure *shape, size_t features)
{
    size_t count = 0;
    for (size_t part = 0; part < BLOCKS; part++) count += block_size(shape, part, features);
    return count;
}

/* Distances grow with the number of inputs, and more so if every input has its full weight. */
static double prior_mean(const parameters *theta, size_t part, size_t k)
{
    const double log_d = log((double)theta->features);
    switch (part) {
    case RATES:
        return -1 - log_d / (theta->shape.has_weights ? 4 : 2);
    case CURVES:
        return theta->maps[k].curve;
    case SUMMAND_RATES:
        return -1;
    case SUMMAND_WEIGHTS:
        return -log_d;
    case LINEAR_RATES:
        return -log_d / 2;
    case OUTPUT_CURVE:
        return theta->maps[theta->features].curve;
    case NUGGET:
        return theta->shape.noise_is_known ? 0 : -18;
    default:
        return 0;
    }
}

surro_status parameters_new(surro_context *ctx, surro_pool *pool, const structure *shape,
                            const power_map *maps, size_t features, parameters *theta)
{
    *theta = (parameters){*shape, features, maps};
    for (size_t part = 0; part < BLOCKS; part++)
        theta->start[part + 1] = theta->start[part] + block_size(shape, part, features);
    theta->values = surro_doubles(pool, count_parameters(theta), 1);
    theta->prior_means = surro_doubles(pool, count_parameters(theta), 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t part = 0; part < BLOCKS; part++)
        for (size_t k = 0, j = theta->start[part]; k < size_of(theta, part); k++, j++)
            theta->values[j] = theta->prior_means[j] = prior_mean(theta, part, k);
    return SURRO_OK;
}

void copy_block(const parameters *to, const parameters *from, size_t part)
{
    memcpy(values_of(to, part), values_of(from, part),
           smaller(size_of(to, part), size_of(from, part)) * sizeof(double));
}

void offset_block(const parameters *theta, size_t part, double offset)
{
    for (size_t j = theta->start[part]; j < theta->start[part + 1]; j++)
        theta->values[j] = theta->prior_means[j] + offset;
}

/* A block of Q is (I - share J) / own. */
static double common_share(const parameters *theta, size_t part)
{
    const block_prior *prior = &priors[part];
    return prior->common / (prior->own + (double)size_of(theta, part) * prior->common);
}

double prior_penalty(const parameters *theta, double *gradient)
{
    double penalty = 0;
    for (size_t part = 0; part < BLOCKS; part++) {
        double sum = 0;
        for (size_t j = theta->start[part]; j < theta->start[part + 1]; j++)
            sum += theta->values[j] - theta->prior_means[j];
        for (size_t j = theta->start[part]; j < theta->start[part + 1]; j++) {
            const double offset = theta->values[j] - theta->prior_means[j],
                         slope = (offset - common_share(theta, part) * sum) / priors[part].own;
            penalty += offset * slope / 2;
            if (gradient) gradient[j] += slope;
        }
    }
    return penalty;
}

void add_precision(const parameters *theta, const surro_matrix *matrix)
{
    for (size_t part = 0; part < BLOCKS; part++) {
        const double share = common_share(theta, part);
        for (size_t j = theta->start[part]; j < theta->start[part + 1]; j++)
            for (size_t i = theta->start[part]; i < theta->start[part + 1]; i++)
                *element(matrix, i, j) += ((i == j) - share) / priors[part].own;
    }
}
