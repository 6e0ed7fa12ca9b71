#include "special/incomplete.h"

#include <math.h>
#include <surro/plugin.h>

typedef struct parameters {
    double shape, scale;
} parameters;

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    const surro_value *options = law->base.options;
    const surro_value *scale = surro_get(options, "scale"), *rate = surro_get(options, "rate");
    if (scale && rate) return SURRO_FAIL(ctx, SURRO_INVALID, "give 'scale' or 'rate', not both");
    parameters of = {surro_get_number(options, "shape"), scale ? surro_number(scale) : 1};
    if (rate) of.scale = 1 / surro_number(rate);
    law->base.state = surro_duplicate(law->base.pool, &of, 1, sizeof of);
    law->upper = INFINITY;
    law->mean = of.shape * of.scale;
    law->sd = sqrt(of.shape) * of.scale;
    law->basis = "laguerre";
    return surro_allocated(ctx, law->base.pool);
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++)
        density[i] = surro_gamma_pdf(of->shape, x[i] / of->scale) / of->scale;
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++) p[i] = surro_gamma_cdf(of->shape, x[i] / of->scale);
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++) x[i] = of->scale * surro_gamma_quantile(of->shape, p[i]);
}

static void survival(const surro_distribution *law, size_t count, const double *x, double *q)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++) q[i] = surro_gamma_survival(of->shape, x[i] / of->scale);
}

static void upper_quantile(const surro_distribution *law, size_t count, const double *q, double *x)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++) x[i] = of->scale * gamma_upper_quantile(of->shape, q[i]);
}

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx;
    const parameters *of = law->base.state;
    *name = write_gamma_tail(source, of->shape, of->scale, is_survival);
    return SURRO_OK;
}

static const surro_distribution_table table = {
    sizeof table, init, pdf, cdf, quantile, survival, upper_quantile, .write_c = write_c};

static const surro_option options[] = {
    {"shape", SURRO_OPTION_NUMBER, SURRO_REQUIRED, SHAPE_RANGE,
     "the shape, which is 1 for the exponential law"},
    {"scale", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "the mean over the shape; 1"},
    {"rate", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "1 / scale, to give in its place"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "gamma", "a positive input with an exponential tail", options,
     .distribution = &table,
     .examples = "[{\"shape\": 3, \"scale\": 2}, {\"shape\": 0.7, \"rate\": 50}]"},
};

SURRO_PLUGIN(methods);
