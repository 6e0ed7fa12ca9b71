#include "products.h"

#include "linalg/blas.h"

#include <float.h>
#include <math.h>

/* In operations of a matrix product: about the second that sampling allows itself. */
#define WORK_BUDGET 4e10
/* The most that round-off may move an index. */
#define MOST_ROUND_OFF 1e-4

/* The sets whose interactions are needed: all inputs; then for each input and each group, all the
 * others; then each group. */
typedef struct shares {
    surro_matrix sets;
    double *main;   /* the variance of each input alone */
    double *within; /* that of the interactions within each set */
    surro_matrix pairs;
} shares;

surro_status centred_factors(surro_context *ctx, const product_sum *sum, size_t k,
                             size_t first_node, size_t first, const surro_matrix *h)
{
    const surro_quadrature *rule = &sum->rules[k];
    SURRO_TRY(surro_model_product_factors(ctx, sum->model, sum->output, k, rule->nodes + first_node,
                                          first, h));
    double roots[NODES_AT_ONCE];
    for (size_t i = 0; i < h->rows; i++) roots[i] = sqrt(rule->weights[first_node + i]);
    for (size_t j = 0; j < h->columns; j++) {
        const double mean = *element(&sum->means, first + j, k);
        double *values = surro_column(h, j);
        for (size_t i = 0; i < h->rows; i++) values[i] = (values[i] - mean) * roots[i];
    }
    return SURRO_OK;
}

/* They start as the factors at the law's mean, and are corrected from there. So a factor that is
 * constant has exactly that mean, and an input that the model ignores has exactly no share. */
static surro_status find_means(surro_context *ctx, const product_sum *sum, size_t k)
{
    SURRO_SCRATCH(scratch);
    const surro_quadrature *rule = &sum->rules[k];
    const surro_matrix means = surro_matrix_view(surro_column(&sum->means, k), 1, sum->count);
    surro_matrix h = surro_matrix_new(scratch, NODES_AT_ONCE, sum->count);
    double *corrections = surro_doubles(scratch, sum->count, 1), roots[NODES_AT_ONCE];
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_model_product_factors(ctx, sum->model, sum->output, k,
                                          &surro_model_inputs(sum->model)->laws[k]->mean, 0,
                                          &means));
    for (size_t node = 0; node < rule->count; node += NODES_AT_ONCE) {
        h.rows = smaller(NODES_AT_ONCE, rule->count - node);
        SURRO_TRY(centred_factors(ctx, sum, k, node, 0, &h));
        for (size_t i = 0; i < h.rows; i++) roots[i] = sqrt(rule->weights[node + i]);
        surro_multiply_vector(1, &h, SURRO_TRANSPOSED, roots, 1, corrections);
    }
    surro_add_scaled(1, corrections, means.values, sum->count);
    return SURRO_OK;
}

/* The mean of product t over all inputs but `kept`, with its weight. */
static double averaged(const product_sum *sum, size_t t, size_t kept)
{
    double product = sum->weights[t];
    for (size_t k = 0; k < sum->inputs; k++) product *= k == kept ? 1 : *element(&sum->means, t, k);
    return product;
}

/* Sets the variances of the factors of input k, and that of its main effect. */
static surro_status find_variances(surro_context *ctx, const product_sum *sum, size_t k,
                                   double *main)
{
    SURRO_SCRATCH(scratch);
    surro_matrix h = surro_matrix_new(scratch, NODES_AT_ONCE, sum->count);
    double *weights = surro_doubles(scratch, sum->count, 1), effect[NODES_AT_ONCE];
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t t = 0; t < sum->count; t++) weights[t] = averaged(sum, t, k);
    for (size_t node = 0; node < sum->rules[k].count; node += NODES_AT_ONCE) {
        h.rows = smaller(NODES_AT_ONCE, sum->rules[k].count - node);
        SURRO_TRY(centred_factors(ctx, sum, k, node, 0, &h));
        surro_multiply_vector(1, &h, SURRO_PLAIN, weights, 0, effect);
        *main += surro_dot(effect, effect, h.rows);
        for (size_t t = 0; t < sum->count; t++)
            *element(&sum->variances, t, k) +=
                surro_dot(surro_column(&h, t), surro_column(&h, t), h.rows);
    }
    return surro_check_cancelled(ctx);
}

/* A bound on the round-off of any part of `variance`, if each product is good to one rounding, and
 * so is each entry of the quadratic form. By Cauchy and Schwarz, the diagonal bounds the entries.
 */
static double round_off(const product_sum *sum, double variance)
{
    double sizes = 0, interactions = 0;
    for (size_t t = 0; t < sum->count; t++) {
        by_order square = {1, 0, 0};
        for (size_t k = 0; k < sum->inputs; k++)
            square = with_input(square, pow(*element(&sum->means, t, k), 2),
                                *element(&sum->variances, t, k));
        if (square.one + square.more == 0) continue;
        sizes += fabs(sum->weights[t]) * sqrt(square.none + square.one + square.more);
        interactions += fabs(sum->weights[t]) * sqrt(square.more);
    }
    return DBL_EPSILON * (2 * sizes * sqrt(fabs(variance)) + interactions * interactions);
}

/* How many nodes each input may have, after the work of the sets and pairs. */
static size_t affordable_nodes(const product_sum *sum, const shares *parts)
{
    const double n = (double)sum->count, d = (double)sum->inputs, entries = d > 1 ? n * n : 0;
    const double of_sets = entries * d * (double)(20 * parts->sets.columns + 5 * parts->pairs.rows);
    return (size_t)(fmax(WORK_BUDGET - of_sets, 0) / (d * (1.5 * entries + 600 * (n + 10))));
}

static surro_status integrate_inputs(surro_context *ctx, surro_pool *pool, product_sum *sum,
                                     const shares *parts)
{
    const size_t most_nodes = affordable_nodes(sum, parts);
    if (most_nodes == 0)
        return SURRO_FAIL(
            ctx, SURRO_UNSUPPORTED,
            "so many runs and inputs would cost more than sampling; use 'monte_carlo'");
    sum->rules = SURRO_NEW(pool, surro_quadrature, sum->inputs);
    sum->means = surro_matrix_new(pool, sum->count, sum->inputs);
    sum->variances = surro_matrix_new(pool, sum->count, sum->inputs);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < sum->inputs; k++) {
        const input_factors factors = {sum->model, sum->output, k, sum->count};
        SURRO_TRY_AT(ctx, quadrature_new(ctx, pool, &factors, most_nodes, &sum->rules[k]),
                     "input '%s'", surro_model_inputs(sum->model)->names[k]);
        SURRO_TRY(find_means(ctx, sum, k));
    }
    for (size_t k = 0; k < sum->inputs; k++)
        SURRO_TRY(find_variances(ctx, sum, k, &parts->main[k]));
    return SURRO_OK;
}

static surro_status list_sets(surro_context *ctx, surro_pool *pool, const surro_matrix *groups,
                              size_t d, const surro_indices *indices, shares *parts)
{
    const size_t count = indices->first ? 1 + d + 2 * groups->columns : 1;
    const size_t paired = indices->second ? d : 0;
    *parts = (shares){surro_matrix_new(pool, d, count), surro_doubles(pool, d, 1),
                      surro_doubles(pool, count, 1), surro_matrix_new(pool, paired, paired)};
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_matrix_fill(&parts->sets, 1);
    for (size_t k = 0; indices->first && k < d; k++) {
        *element(&parts->sets, k, 1 + k) = 0;
        for (size_t g = 0; g < groups->columns; g++)
            *element(&parts->sets, k,
                     1 + d + g + (*element(groups, k, g) != 0 ? 0 : groups->columns)) = 0;
    }
    return SURRO_OK;
}

static double share(double part, double variance)
{
    return fmin(fmax(part / variance, 0), 1);
}

/* The variance of the interactions that reach outside a set. */
static double beyond(const shares *parts, size_t set)
{
    return fmax(parts->within[0] - parts->within[set], 0);
}

static void share_out(const shares *parts, size_t groups, double variance, surro_indices *indices)
{
    const size_t d = parts->sets.rows;
    for (size_t k = 0; k < d; k++) {
        indices->first[k].value = share(parts->main[k], variance);
        indices->total[k].value = share(parts->main[k] + beyond(parts, 1 + k), variance);
        for (size_t j = k + 1; j < parts->pairs.rows; j++)
            indices->second[k * d + j].value = indices->second[j * d + k].value =
                share(*element(&parts->pairs, j, k), variance);
    }
    for (size_t g = 0; g < groups; g++) {
        const size_t others = 1 + d + g, group = others + groups;
        const double main = surro_dot(parts->main, surro_column(&parts->sets, group), d);
        indices->group_closed[g].value = share(main + fmax(parts->within[group], 0), variance);
        indices->group_total[g].value = share(main + beyond(parts, others), variance);
    }
}

surro_status analyse_products(surro_context *ctx, const surro_sensitivity *analysis,
                              surro_indices *indices)
{
    SURRO_SCRATCH(scratch);
    const surro_model *model = analysis->model;
    const surro_matrix *y = surro_model_y(model);
    const double unit = surro_deviation(surro_column(y, analysis->output), y->rows);
    surro_matrix weights;
    SURRO_TRY(surro_model_product_weights(ctx, scratch, model, analysis->output, &weights));
    surro_scale(1 / unit, weights.values, weights.rows);
    product_sum sum = {model, analysis->output, weights.rows, surro_model_inputs(model)->count,
                       weights.values};
    shares parts;
    SURRO_TRY(list_sets(ctx, scratch, &analysis->groups, sum.inputs, indices, &parts));
    SURRO_TRY(integrate_inputs(ctx, scratch, &sum, &parts));
    if (sum.inputs > 1)
        SURRO_TRY(add_interactions(ctx, &sum, &parts.sets, parts.within, &parts.pairs));
    double mean = 0, variance = fmax(parts.within[0], 0);
    for (size_t t = 0; t < sum.count; t++) mean += averaged(&sum, t, SIZE_MAX);
    for (size_t k = 0; k < sum.inputs; k++) variance += parts.main[k];
    if (!isfinite(variance) || !(round_off(&sum, variance) <= MOST_ROUND_OFF * variance))
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "the terms of this model cancel to round-off; use 'monte_carlo'");
    indices->mean = unit * mean;
    indices->variance = unit * unit * variance;
    if (indices->first && variance > 0)
        share_out(&parts, analysis->groups.columns, variance, indices);
    return SURRO_OK;
}
