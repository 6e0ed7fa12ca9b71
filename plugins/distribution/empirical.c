/* The law of a sample, as pieces of equal probability. With interpolation, a piece is uniform
 * between two neighbours in the sorted sample; without, or between equal ones, it is one value. */
#include "linalg/blas.h"
#include "polynomials/gauss.h"

#include <math.h>
#include <surro/plugin.h>

/* A piece under a thousandth of the range needs few nodes; a larger rule than that is condensed. */
enum { FINE_PIECES = 1000, FEW_NODES = 6, LARGEST_RULE = 1000 };

typedef struct pieces {
    size_t count;
    const double *from, *to; /* both rise */
} pieces;

static void describe(const pieces *all, surro_distribution *law)
{
    law->lower = all->from[0];
    law->upper = all->to[all->count - 1];
    law->mean = surro_mean(all->from, all->count) / 2 + surro_mean(all->to, all->count) / 2;
    double norm = 0;
    for (size_t i = 0; i < all->count; i++) {
        const double width = all->to[i] - all->from[i];
        norm = hypot(norm, hypot(all->from[i] - law->mean + width / 2, width / sqrt(12)));
        law->has_atoms |= width == 0;
    }
    if (law->lower == law->upper) law->mean = law->lower;
    else law->sd = norm / sqrt((double)all->count);
}

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    const surro_value *sample = surro_get(law->base.options, "sample");
    const size_t n = surro_count(sample);
    if (n < 2) return SURRO_FAIL(ctx, SURRO_INVALID, "'sample' needs at least 2 values");
    double *sorted = surro_duplicate(law->base.pool, surro_numbers(sample), n, sizeof *sorted);
    pieces *all = law->base.state = SURRO_NEW(law->base.pool, pieces, 1);
    SURRO_TRY(surro_allocated(ctx, law->base.pool));
    sort_numbers(sorted, n);
    const size_t span = surro_boolean(surro_get(law->base.options, "interpolate"));
    *all = (pieces){n - span, sorted, sorted + span};
    describe(all, law);
    return SURRO_OK;
}

/* How many pieces end at or below x. */
static size_t pieces_up_to(const pieces *all, double x)
{
    size_t low = 0, high = all->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (all->to[middle] <= x) low = middle + 1;
        else high = middle;
    }
    return low;
}

static double density_at(const pieces *all, double x)
{
    size_t k = pieces_up_to(all, x);
    if (k > 0 && all->from[k - 1] == x) return INFINITY;
    if (k == all->count) k--;
    if (x < all->from[k] || x > all->to[k]) return 0;
    return 1 / ((all->to[k] - all->from[k]) * (double)all->count);
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    for (size_t i = 0; i < count; i++) density[i] = density_at(law->base.state, x[i]);
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    const pieces *all = law->base.state;
    for (size_t i = 0; i < count; i++) {
        const size_t k = pieces_up_to(all, x[i]);
        const bool within = k < all->count && x[i] > all->from[k];
        const double share = within ? (x[i] - all->from[k]) / (all->to[k] - all->from[k]) : 0;
        p[i] = ((double)k + share) / (double)all->count;
    }
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const pieces *all = law->base.state;
    const double n = (double)all->count;
    for (size_t i = 0; i < count; i++) {
        size_t k = (size_t)fmin(fmax(p[i] * n, 0), n - 1);
        if (k > 0 && (double)k / n >= p[i]) k--; /* as cdf rounds, so that this undoes it */
        const double share = p[i] * n - (double)k, width = all->to[k] - all->from[k];
        x[i] = share < 1 ? all->from[k] + fmax(share, 0) * width : all->to[k];
    }
}

static surro_status piecewise_rule(surro_context *ctx, surro_pool *pool, const pieces *all,
                                   double low, double high, surro_quadrature *rule)
{
    surro_quadrature one, few, many;
    *rule = empty_rule(pool, all->count * FEW_NODES + (size_t)(FINE_PIECES + 1) * GAUSS_NODES);
    SURRO_TRY(surro_gauss_legendre(ctx, pool, 1, &one));
    SURRO_TRY(surro_gauss_legendre(ctx, pool, FEW_NODES, &few));
    SURRO_TRY(surro_gauss_legendre(ctx, pool, GAUSS_NODES, &many));
    for (size_t k = 0; k < all->count; k++) {
        const double from = fmax(all->from[k], low), to = fmin(all->to[k], high);
        const double width = all->to[k] - all->from[k];
        if (width == 0 && from == to) add_interval(rule, &one, from, to, 1);
        if (from >= to) continue;
        const bool is_fine = (to - from) * FINE_PIECES <= high - low;
        add_interval(rule, is_fine ? &few : &many, from, to, (to - from) / width);
    }
    return SURRO_OK;
}

static surro_status discretise(surro_context *ctx, surro_pool *pool, const surro_distribution *law,
                               double low, double high, surro_quadrature *rule)
{
    SURRO_SCRATCH(scratch);
    surro_quadrature full;
    SURRO_TRY(piecewise_rule(ctx, scratch, law->base.state, low, high, &full));
    if (full.count > LARGEST_RULE) return condense_rule(ctx, pool, &full, rule);
    *rule = (surro_quadrature){full.count,
                               surro_duplicate(pool, full.nodes, full.count, sizeof(double)),
                               surro_duplicate(pool, full.weights, full.count, sizeof(double))};
    return surro_allocated(ctx, pool);
}

static const char cdf_code[] =
    "/* Piece k of the sample runs from from[k] to to[k]; all are equally likely. */\n"
    "static double @(double x)\n"
    "{\n"
    "    const double *from = $sample, *to = from + $span;\n"
    "    int k = 0;\n"
    "    for (int end = $count; k < end;) {\n"
    "        const int middle = k + (end - k) / 2;\n"
    "        if (to[middle] <= x) k = middle + 1;\n"
    "        else end = middle;\n"
    "    }\n"
    "    const double share = k < $count && x > from[k] ? (x - from[k]) / (to[k] - from[k]) : 0;\n"
    "    return (k + share) / $count;\n"
    "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx, (void)is_survival;
    const pieces *all = law->base.state;
    const size_t span = (size_t)(all->to - all->from);
    *name = SURRO_DEFINE(source, "empirical_cdf", cdf_code,
                         surro_c_doubles("sample", all->from, all->count + span),
                         surro_c_size("span", span), surro_c_size("count", all->count));
    return SURRO_OK;
}

static const surro_distribution_table table = {
    sizeof table, init, pdf, cdf, quantile, .discretise = discretise, .write_c = write_c};

static const surro_option options[] = {
    {"sample", SURRO_OPTION_NUMBERS, SURRO_REQUIRED, NULL, "the observed values, in any order"},
    {"interpolate", SURRO_OPTION_BOOLEAN, "true", NULL,
     "whether the input also takes values between those observed"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "empirical", "the law of a sample", options, .distribution = &table,
     .examples = "[{\"sample\": [3.1, 1.2, 2.5, 7.4, 2.5, 4, 1.9]},"
                 " {\"sample\": [1, 2, 2, 3, 5, 8], \"interpolate\": false}]"},
};

SURRO_PLUGIN(methods);
