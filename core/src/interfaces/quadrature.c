/* A law as points and weights: the tanh-sinh rule on its probabilities. The rule crowds its nodes
 * into both tails, so it takes unbounded laws and infinite densities alike. */
#include "interfaces/law_part.h"

#include <math.h>

/* Nodes lie at p = 1 / (1 + exp(-pi sinh t)) for |t| up to REACH, where p is 1e-275. */
enum { REACH = 6, FEWEST_STEPS = 32, MOST_STEPS = 512 /* for each unit of t */ };

#define SETTLED 1e-10

void rule_moments(const surro_quadrature *rule, double *mean, double *sd)
{
    /* Offsets from an inner node keep the digits of a law that is narrow for its distance from 0.
     */
    const double centre = rule->nodes[rule->count / 2];
    double shift = 0;
    for (size_t i = 0; i < rule->count; i++) shift += rule->weights[i] * (rule->nodes[i] - centre);
    *mean = centre + shift;
    *sd = 0;
    for (size_t i = 0; i < rule->count; i++)
        *sd = hypot(*sd, sqrt(rule->weights[i]) * (rule->nodes[i] - *mean));
}

static surro_status normalise(surro_context *ctx, const surro_quadrature *rule)
{
    double sum = 0;
    for (size_t i = 0; i < rule->count; i++) sum += rule->weights[i];
    if (!(sum > 0 && isfinite(sum)))
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "the law has no finite values to integrate over");
    for (size_t i = 0; i < rule->count; i++) rule->weights[i] /= sum;
    return SURRO_OK;
}

static void add_node(surro_quadrature *rule, double x, double weight)
{
    if (rule->count == 0 || x != rule->nodes[rule->count - 1]) rule->nodes[rule->count++] = x;
    rule->weights[rule->count - 1] += weight;
}

static surro_status tanh_sinh(surro_context *ctx, surro_pool *pool, const law_part *part,
                              size_t steps, surro_quadrature *rule)
{
    const size_t count = steps * 2 * REACH + 1;
    *rule = (surro_quadrature){0, surro_doubles(pool, count, 1), surro_doubles(pool, count, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < count; i++) {
        const double t = (double)i / (double)steps - REACH, odds = exp(M_PI * sinh(t));
        const double p = odds / (1 + odds), q = 1 / (1 + odds), x = part_quantile(part, p, q);
        if (isnan(x))
            return SURRO_FAIL(ctx, SURRO_NUMERIC, "its quantile at %g is not a number", p);
        if (isfinite(x)) add_node(rule, x, cosh(t) * p * q);
    }
    return normalise(ctx, rule);
}

/* Halves the step until the mean and sd settle, which is at once unless the quantile is steep or
 * has corners. Polynomials of high degree need one halving more. */
static surro_status refine(surro_context *ctx, surro_pool *pool, const law_part *part,
                           surro_quadrature *rule)
{
    SURRO_SCRATCH(scratch);
    double mean = NAN, sd = NAN;
    size_t steps = FEWEST_STEPS;
    for (bool settled = false; !settled && steps < MOST_STEPS; steps *= 2) {
        const double last_mean = mean, last_sd = sd;
        surro_quadrature trial;
        SURRO_TRY(tanh_sinh(ctx, scratch, part, steps, &trial));
        rule_moments(&trial, &mean, &sd);
        settled = fabs(mean - last_mean) + fabs(sd - last_sd) <= SETTLED * sd;
    }
    return tanh_sinh(ctx, pool, part, steps, rule);
}

surro_status discretise_part(surro_context *ctx, surro_pool *pool, const law_part *part,
                             surro_quadrature *rule)
{
    const surro_distribution_table *table = part->whole->base.method->distribution;
    if (!table->discretise) return refine(ctx, pool, part, rule);
    SURRO_TRY(table->discretise(ctx, pool, part->whole, part->lower, part->upper, rule));
    return normalise(ctx, rule);
}
