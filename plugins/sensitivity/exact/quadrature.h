/* A rule for the law of one input that integrates the factors of a model, and their products. */
#ifndef EXACT_QUADRATURE_H
#define EXACT_QUADRATURE_H

#include <surro/plugin.h>

/* The first `count` factors that one output has in one input. */
typedef struct input_factors {
    const surro_model *model;
    size_t output, input, count;
} input_factors;

/* Its nodes are rising and distinct, and its weights sum to 1. SURRO_UNSUPPORTED if it takes more
 * than `most_nodes`. */
surro_status quadrature_new(surro_context *ctx, surro_pool *pool, const input_factors *factors,
                            size_t most_nodes, surro_quadrature *rule);

#endif
