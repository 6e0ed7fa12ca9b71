/* The measures on [0, 1] that eigenfunctions are orthonormal under. */
#include "bayes/spectrum.h"
#include "numerics/gauss.h"
#include "numerics/linear.h"

#include <math.h>
#include <string.h>

enum { USUAL_NODES = 100, PANEL_NODES = 4 };

void to_unit_interval(const surro_distribution *law, size_t count, const double *x, double *u)
{
    const bool is_uniform =
        law->basis && strcmp(law->basis, "legendre") == 0 && !law->is_logarithmic;
    if (!is_uniform) surro_cdf(law, count, x, u);
    for (size_t i = 0; is_uniform && i < count; i++)
        u[i] = (x[i] - law->lower) / (law->upper - law->lower);
}

static surro_status sample_rule(surro_context *ctx, surro_pool *pool, const surro_value *sample,
                                const surro_distribution *law, surro_quadrature *rule)
{
    const size_t count = surro_count(sample);
    if (count > MOST_NODES)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'sample' has %zu values, and the limit is %d", count,
                          MOST_NODES);
    *rule = empty_rule(pool, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    to_unit_interval(law, count, surro_numbers(sample), rule->nodes);
    while (rule->count < count) rule->weights[rule->count++] = 1 / (double)count;
    if (surro_deviation(rule->nodes, count) > 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "'sample' needs at least 2 different values");
}

static surro_status gauss_panels(surro_context *ctx, surro_pool *pool, size_t count,
                                 surro_quadrature *rule)
{
    const size_t panels = (count + PANEL_NODES - 1) / PANEL_NODES;
    const double width = 1 / (double)panels;
    surro_quadrature panel;
    *rule = empty_rule(pool, panels * PANEL_NODES);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(legendre_rule(ctx, pool, PANEL_NODES, &panel));
    for (size_t j = 0; j < panels; j++)
        add_interval(rule, &panel, (double)j * width, (double)(j + 1) * width, width);
    return SURRO_OK;
}

static surro_status even_grid(surro_context *ctx, surro_pool *pool, size_t count, bool with_ends,
                              surro_quadrature *rule)
{
    const double q = (double)count;
    *rule = empty_rule(pool, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (; rule->count < count; rule->count++) {
        const double j = (double)rule->count;
        rule->nodes[rule->count] = with_ends ? j / (q - 1) : (j + 0.5) / q;
        rule->weights[rule->count] = 1 / q;
    }
    return SURRO_OK;
}

/* A law with atoms takes only some probabilities. The nodes move to those, and each weighs what
 * lies between it and the one before. */
static void move_to_atoms(const surro_distribution *law, surro_quadrature *rule)
{
    surro_quantile(law, rule->count, rule->nodes, rule->nodes);
    surro_cdf(law, rule->count, rule->nodes, rule->nodes);
    size_t kept = 0;
    double reached = 0;
    for (size_t j = 0; j < rule->count; j++) {
        if (rule->nodes[j] <= reached) continue;
        rule->weights[kept] = rule->nodes[j] - reached;
        reached = rule->nodes[kept++] = rule->nodes[j];
    }
    rule->count = kept;
    scale(1 / reached, rule->weights, kept);
}

surro_status unit_rule(surro_context *ctx, surro_pool *pool, const surro_value *options,
                       const surro_distribution *law, surro_quadrature *rule)
{
    const surro_value *sample = surro_get(options, "sample");
    if (sample) return sample_rule(ctx, pool, sample, law, rule);
    const size_t count = surro_get_size(options, "nodes", USUAL_NODES);
    SURRO_TRY(surro_is(options, "grid", "gauss")
                  ? gauss_panels(ctx, pool, count, rule)
                  : even_grid(ctx, pool, count, surro_is(options, "grid", "endpoint"), rule));
    if (law->has_atoms) move_to_atoms(law, rule);
    return SURRO_OK;
}
