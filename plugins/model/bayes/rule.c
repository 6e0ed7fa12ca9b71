/* The scale that a kernel sees an input on, and the measure there for its eigenfunctions. */
#include "linalg/blas.h"
#include "linalg/dense.h"
#include "polynomials/gauss.h"
#include "special/normal.h"
#include "spectrum.h"

#include <math.h>
#include <string.h>

enum { USUAL_NODES = 100, PANEL_NODES = 4 };
/* The normal scores that the nodes reach. */
#define FARTHEST_SCORE 6.0
/* No atom is lighter. */
#define LEAST_ATOM 1e-10

/* Probabilities squeeze a long tail into a sliver that no kernel resolves. Normal scores do not,
 * but they need nodes of their own, and Legendre polynomials in them are not orthonormal. */
static bool takes_scores(const surro_value *options, const surro_distribution *law)
{
    const double range = law->upper - law->lower;
    return (isinf(range) || range > 2 * UNIT_SCORE * law->sd) && !law->has_atoms &&
           surro_is(options, "grid", "gauss") && !surro_get(options, "sample") &&
           surro_get_size(options, "degree", 0) == 0;
}

static double place_of_score(double z)
{
    return (1 + z / UNIT_SCORE) / 2;
}

/* The probability up to the law's next value after `reached`, and that value included. */
static double next_step(const surro_distribution *law, double reached)
{
    double p = fmin(reached + LEAST_ATOM, 1);
    surro_quantile(law, 1, &p, &p);
    surro_cdf(law, 1, &p, &p);
    return p;
}

/* How many values the law takes, if each can have a node; or else 0. */
static size_t count_atoms(const surro_value *options, const surro_distribution *law)
{
    const size_t most = law->has_atoms ? surro_get_size(options, "nodes", USUAL_NODES) : 0;
    double reached = 0;
    for (size_t atoms = 1; atoms <= most; atoms++) {
        reached = next_step(law, reached);
        if (reached > 1 - LEAST_ATOM) return atoms;
    }
    return 0;
}

static double place_of_rank(size_t rank, size_t atoms)
{
    return ((double)rank + 0.5) / (double)atoms;
}

void choose_kernel_scale(const surro_value *options, const surro_distribution *law,
                         kernel_scale *way)
{
    way->is_uniform = law->basis && strcmp(law->basis, "legendre") == 0 && !law->is_logarithmic;
    way->takes_scores = takes_scores(options, law);
    way->atoms = count_atoms(options, law);
    for (size_t j = 0; j < way->atoms; j++)
        way->steps[j] = next_step(law, j ? way->steps[j - 1] : 0);
}

/* By its probability, a rare value would be too near its neighbour to be told from it. */
static void rank_atoms(const kernel_scale *way, size_t count, double *u)
{
    for (size_t i = 0; i < count; i++) {
        size_t rank = 0;
        while (rank + 1 < way->atoms && way->steps[rank + 1] <= u[i]) rank++;
        u[i] = place_of_rank(rank, way->atoms);
    }
}

void to_kernel_scale(const surro_value *options, const surro_distribution *law, size_t count,
                     const double *x, double *u)
{
    kernel_scale way;
    choose_kernel_scale(options, law, &way);
    if (!way.is_uniform) surro_cdf(law, count, x, u);
    for (size_t i = 0; way.is_uniform && i < count; i++)
        u[i] = (x[i] - law->lower) / (law->upper - law->lower);
    if (way.atoms > 0) rank_atoms(&way, count, u);
    if (!way.takes_scores) return;
    for (size_t i = 0; i < count; i++)
        u[i] = place_of_score(surro_normal_quantile(fmin(fmax(u[i], LEAST_TAIL), 1 - LEAST_TAIL)));
}

static surro_status sample_rule(surro_context *ctx, surro_pool *pool, const surro_value *options,
                                const surro_distribution *law, surro_quadrature *rule)
{
    const surro_value *sample = surro_get(options, "sample");
    const size_t count = surro_count(sample);
    if (count > MOST_NODES)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'sample' has %zu values, and the limit is %d", count,
                          MOST_NODES);
    *rule = empty_rule(pool, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    to_kernel_scale(options, law, count, surro_numbers(sample), rule->nodes);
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
    SURRO_TRY(surro_gauss_legendre(ctx, pool, PANEL_NODES, &panel));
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

/* Spreads a rule on [0, 1] over the normal scores, with their density in the weights. */
static void move_to_scores(const surro_quadrature *rule)
{
    for (size_t j = 0; j < rule->count; j++) {
        const double z = FARTHEST_SCORE * (2 * rule->nodes[j] - 1);
        rule->nodes[j] = place_of_score(z);
        rule->weights[j] *= exp(-z * z / 2);
    }
    surro_scale(1 / sum_of(rule->weights, rule->count), rule->weights, rule->count);
}

static surro_status atom_rule(surro_context *ctx, surro_pool *pool, const surro_distribution *law,
                              size_t atoms, surro_quadrature *rule)
{
    *rule = empty_rule(pool, atoms);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (double reached = 0; rule->count < atoms; rule->count++) {
        const double next = next_step(law, reached);
        rule->nodes[rule->count] = place_of_rank(rule->count, atoms);
        rule->weights[rule->count] = next - reached;
        reached = next;
    }
    return SURRO_OK;
}

/* For a law with atoms and more values than nodes. The nodes move to probabilities that it takes,
 * and each weighs what lies between it and the one before. */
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
    surro_scale(1 / reached, rule->weights, kept);
}

surro_status unit_rule(surro_context *ctx, surro_pool *pool, const surro_value *options,
                       const surro_distribution *law, surro_quadrature *rule)
{
    if (surro_get(options, "sample")) return sample_rule(ctx, pool, options, law, rule);
    const size_t count = surro_get_size(options, "nodes", USUAL_NODES);
    const size_t atoms = count_atoms(options, law);
    if (atoms > 0) return atom_rule(ctx, pool, law, atoms, rule);
    SURRO_TRY(surro_is(options, "grid", "gauss")
                  ? gauss_panels(ctx, pool, count, rule)
                  : even_grid(ctx, pool, count, surro_is(options, "grid", "endpoint"), rule));
    if (law->has_atoms) move_to_atoms(law, rule);
    if (takes_scores(options, law)) move_to_scores(rule);
    return SURRO_OK;
}

bool is_thinned(const surro_value *options, const surro_distribution *law)
{
    return law->has_atoms && count_atoms(options, law) == 0;
}

bool share_rule(const surro_value *options, const surro_distribution *a,
                const surro_distribution *b)
{
    return !a->has_atoms && !b->has_atoms && takes_scores(options, a) == takes_scores(options, b);
}
