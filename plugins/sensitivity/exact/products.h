/* The variance of a weighted sum of products of one-input factors, shared out among the inputs.
 *
 * Each factor is its mean m plus a centred part h. The mean and the main effects are then linear in
 * the weights, and lose no more digits than a prediction does. The interactions are a quadratic
 * form, which loses twice as many; but each of its entries has two or more covariances of the h as
 * factors, and those are small just where long lengths make the weights huge. */
#ifndef EXACT_PRODUCTS_H
#define EXACT_PRODUCTS_H

#include "quadrature.h"

/* Factors are made for so many nodes at a time. */
enum { NODES_AT_ONCE = 512 };

typedef struct product_sum {
    const surro_model *model;
    size_t output, count, inputs;
    double *weights;               /* in deviations of the output */
    surro_quadrature *rules;       /* one an input */
    surro_matrix means, variances; /* of the factors: a row a product and a column an input */
} product_sum;

/* The covariance of two products over some inputs, by how many h each of its terms has. */
typedef struct by_order {
    double none, one, more;
} by_order;

/* With one more input, whose two factors have this product of means and this covariance. */
static inline by_order with_input(by_order so_far, double means, double covariance)
{
    return (by_order){so_far.none * means, so_far.one * means + so_far.none * covariance,
                      so_far.more * (means + covariance) + so_far.one * covariance};
}

/* Sets h(i, j) to the centred factor of product first + j at node first_node + i of input k, times
 * the root of the node's weight: the inner products of its columns add up to covariances. */
surro_status centred_factors(surro_context *ctx, const product_sum *sum, size_t k,
                             size_t first_node, size_t first, const surro_matrix *h);

/* `sets` has a row an input and a column a set, with 1 for its members. Adds to within[s] the
 * variance of all interactions within set s; and to pairs(j, i), for j > i and unless it has no
 * rows, that of the two inputs alone. */
surro_status add_interactions(surro_context *ctx, const product_sum *sum, const surro_matrix *sets,
                              double *within, const surro_matrix *pairs);

/* The slot for a model that is such a sum. */
surro_status analyse_products(surro_context *ctx, const surro_sensitivity *analysis,
                              surro_indices *indices);

#endif
