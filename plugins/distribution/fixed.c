#include <math.h>
#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    (void)ctx;
    law->lower = law->upper = law->mean = surro_get_number(law->base.options, "value");
    law->sd = 0;
    law->has_atoms = true;
    return SURRO_OK;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    for (size_t i = 0; i < count; i++) density[i] = x[i] == law->mean ? INFINITY : 0;
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    for (size_t i = 0; i < count; i++) p[i] = x[i] >= law->mean;
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    (void)p;
    for (size_t i = 0; i < count; i++) x[i] = law->mean;
}

static const surro_distribution_table table = {sizeof table, init, pdf, cdf, quantile};

static const surro_option options[] = {
    {"value", SURRO_OPTION_NUMBER, SURRO_REQUIRED, NULL, "the input's one value"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "fixed", "an input that is held at one value", options,
     .distribution = &table, .examples = "[{\"value\": 7}]"},
};

SURRO_PLUGIN(methods);
