#include "special/normal.h"

#include <math.h>
#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    (void)ctx;
    law->lower = -INFINITY;
    law->upper = INFINITY;
    law->mean = surro_get_number(law->base.options, "mean");
    law->sd = surro_get_number(law->base.options, "sd");
    law->basis = "hermite";
    return SURRO_OK;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    for (size_t i = 0; i < count; i++)
        density[i] = surro_normal_pdf((x[i] - law->mean) / law->sd) / law->sd;
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    for (size_t i = 0; i < count; i++) p[i] = surro_normal_cdf((x[i] - law->mean) / law->sd);
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    for (size_t i = 0; i < count; i++) x[i] = law->mean + law->sd * surro_normal_quantile(p[i]);
}

static void survival(const surro_distribution *law, size_t count, const double *x, double *q)
{
    for (size_t i = 0; i < count; i++) q[i] = surro_normal_cdf((law->mean - x[i]) / law->sd);
}

static void upper_quantile(const surro_distribution *law, size_t count, const double *q, double *x)
{
    for (size_t i = 0; i < count; i++) x[i] = law->mean - law->sd * surro_normal_quantile(q[i]);
}

static const char cdf_code[] = "static double @(double x)\n"
                               "{\n"
                               "    return $normal_cdf((x - $mean) / $sd);\n"
                               "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx;
    *name = SURRO_DEFINE(
        source, "normal_tail", cdf_code, surro_c_code("normal_cdf", write_normal_cdf(source)),
        surro_c_number("mean", law->mean), surro_c_number("sd", is_survival ? -law->sd : law->sd));
    return SURRO_OK;
}

static const surro_distribution_table table = {
    sizeof table, init, pdf, cdf, quantile, survival, upper_quantile, .write_c = write_c};

static const surro_option options[] = {
    {"mean", SURRO_OPTION_NUMBER, "0", NULL, "the mean"},
    {"sd", SURRO_OPTION_NUMBER, "1", "(0, inf)", "the standard deviation"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "normal", "the Gaussian law", options, .distribution = &table,
     .examples = "[{\"mean\": 10, \"sd\": 0.5}]"},
};

SURRO_PLUGIN(methods);
