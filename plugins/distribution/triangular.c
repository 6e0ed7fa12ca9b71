#include "polynomials/gauss.h"
#include "special/range_ends.h"

#include <math.h>
#include <surro/plugin.h>

typedef struct triangle {
    double mode, width;
    double left, right; /* the shares of the width, and so of the probability, on each side */
} triangle;

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    SURRO_TRY(read_ends(ctx, law));
    const double mode = surro_get_number(law->base.options, "mode");
    if (mode < law->lower || mode > law->upper)
        return SURRO_FAIL(ctx, SURRO_INVALID, "mode (%g) must lie from min (%g) to max (%g)", mode,
                          law->lower, law->upper);
    const double width = law->upper - law->lower;
    const triangle shape = {mode, width, (mode - law->lower) / width, (law->upper - mode) / width};
    law->base.state = surro_duplicate(law->base.pool, &shape, 1, sizeof shape);
    law->mean = mode + width * (shape.right - shape.left) / 3;
    law->sd = width * sqrt((1 - shape.left * shape.right) / 18);
    return surro_allocated(ctx, law->base.pool);
}

/* The density as a share of that at the mode. */
static double height(const surro_distribution *law, double x)
{
    const double mode = ((const triangle *)law->base.state)->mode;
    if (x < law->lower || x > law->upper) return 0;
    if (x == mode) return 1;
    return x < mode ? (x - law->lower) / (mode - law->lower)
                    : (law->upper - x) / (law->upper - mode);
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const triangle *shape = law->base.state;
    for (size_t i = 0; i < count; i++) density[i] = 2 * height(law, x[i]) / shape->width;
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    const triangle *shape = law->base.state;
    for (size_t i = 0; i < count; i++) {
        const double h = height(law, x[i]);
        p[i] = x[i] < shape->mode ? shape->left * h * h : 1 - shape->right * h * h;
    }
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const triangle *shape = law->base.state;
    for (size_t i = 0; i < count; i++)
        x[i] = p[i] < shape->left || p[i] == 0
                   ? law->lower + shape->width * sqrt(p[i] * shape->left)
                   : law->upper - shape->width * sqrt((1 - p[i]) * shape->right);
}

/* A Gauss rule on each side of the mode. */
static surro_status discretise(surro_context *ctx, surro_pool *pool, const surro_distribution *law,
                               double low, double high, surro_quadrature *rule)
{
    const triangle *shape = law->base.state;
    const double corner = fmin(fmax(shape->mode, low), high);
    surro_quadrature legendre;
    *rule = empty_rule(pool, (size_t)2 * GAUSS_NODES);
    SURRO_TRY(surro_gauss_legendre(ctx, pool, GAUSS_NODES, &legendre));
    add_interval(rule, &legendre, low, corner, corner - low);
    add_interval(rule, &legendre, corner, high, high - corner);
    for (size_t i = 0; i < rule->count; i++) rule->weights[i] *= height(law, rule->nodes[i]);
    return SURRO_OK;
}

static const char cdf_code[] =
    "static double @(double x)\n"
    "{\n"
    "    const double lower = $lower, mode = $mode, upper = $upper;\n"
    "    if (x <= lower || x >= upper) return x >= upper;\n"
    "    const double h = x < mode ? (x - lower) / (mode - lower) : (upper - x) / (upper - mode);\n"
    "    return x < mode ? $left * h * h : 1 - $right * h * h;\n"
    "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx, (void)is_survival;
    const triangle *shape = law->base.state;
    *name =
        SURRO_DEFINE(source, "triangular_cdf", cdf_code, surro_c_number("lower", law->lower),
                     surro_c_number("mode", shape->mode), surro_c_number("upper", law->upper),
                     surro_c_number("left", shape->left), surro_c_number("right", shape->right));
    return SURRO_OK;
}

static const surro_distribution_table table = {
    sizeof table, init, pdf, cdf, quantile, .discretise = discretise, .write_c = write_c};

static const surro_option options[] = {
    {"min", SURRO_OPTION_NUMBER, "0", NULL, "the lower end"},
    {"mode", SURRO_OPTION_NUMBER, SURRO_REQUIRED, NULL, "the most likely value"},
    {"max", SURRO_OPTION_NUMBER, "1", NULL, "the upper end"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "triangular", "a density that falls straight from a mode to two ends",
     options, .distribution = &table,
     .examples = "[{\"min\": 1, \"mode\": 2, \"max\": 6}, {\"mode\": 1}]"},
};

SURRO_PLUGIN(methods);
