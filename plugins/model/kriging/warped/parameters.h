/* What a warped process is made of, and the vector of its tuned parameters with their priors. */
#ifndef WARPED_PARAMETERS_H
#define WARPED_PARAMETERS_H

#include "../power_map.h"
#include "anova.h"

enum { MOST_DIRECTIONS = 2 };

typedef struct structure {
    profile profile;
    size_t directions, steps; /* the most steps that it may get */
    bool has_weights, has_additive, has_linear, has_amplitude;
    bool maps_inputs, maps_output;
    bool prefers_logs; /* an input of one sign starts as its logarithm, or stays that */
    bool has_nugget, noise_is_known;
} structure;

/* A feature is an input, or a step in one. Scales are logarithms, and weights logits. */
typedef enum block {
    RATES, /* 1 / length scale */
    WEIGHTS,
    CURVES,
    SUMMAND_RATES,
    SUMMAND_WEIGHTS,
    LINEAR_RATES,
    AMPLITUDES,
    DIRECTIONS, /* a block each */
    /* Those before have a number for each feature. */
    DIRECTION_WEIGHTS = DIRECTIONS + MOST_DIRECTIONS,
    OUTPUT_CURVE,
    NUGGET,
    BLOCKS
} block;

typedef struct parameters {
    structure shape;
    size_t features;
    const power_map *maps;    /* to start from: one a feature, and then the output's */
    size_t start[BLOCKS + 1]; /* of each block in `values` */
    double *values, *prior_means;
} parameters;

/* How many a structure has. */
size_t parameters_of(const structure *shape, size_t features);

/* At the means of the priors. `maps` is borrowed. */
surro_status parameters_new(surro_context *ctx, surro_pool *pool, const structure *shape,
                            const power_map *maps, size_t features, parameters *theta);

static inline size_t count_parameters(const parameters *theta)
{
    return theta->start[BLOCKS];
}

static inline size_t size_of(const parameters *theta, size_t part)
{
    return theta->start[part + 1] - theta->start[part];
}

static inline double *values_of(const parameters *theta, size_t part)
{
    return theta->values + theta->start[part];
}

/* As much of one block as both have. */
void copy_block(const parameters *to, const parameters *from, size_t part);
/* To the prior's mean and so much more. */
void offset_block(const parameters *theta, size_t part, double offset);

/* Minus the logarithm of the prior, but for a constant. Adds its gradient, unless that is NULL. */
double prior_penalty(const parameters *theta, double *gradient);
/* Adds the prior's precision matrix Q. */
void add_precision(const parameters *theta, const surro_matrix *matrix);

#endif
