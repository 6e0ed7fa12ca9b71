#include "special/range_ends.h"

#include <math.h>
#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    SURRO_TRY(read_ends(ctx, law));
    law->mean = law->lower / 2 + law->upper / 2;
    law->sd = (law->upper - law->lower) / sqrt(12);
    law->basis = "legendre";
    return SURRO_OK;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    for (size_t i = 0; i < count; i++)
        density[i] = x[i] < law->lower || x[i] > law->upper ? 0 : 1 / (law->upper - law->lower);
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    for (size_t i = 0; i < count; i++)
        p[i] = fmin(fmax((x[i] - law->lower) / (law->upper - law->lower), 0), 1);
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const double width = law->upper - law->lower; /* from the nearer end, so that both are exact */
    for (size_t i = 0; i < count; i++)
        x[i] = p[i] <= 0.5 ? law->lower + p[i] * width : law->upper - (1 - p[i]) * width;
}

static const char cdf_code[] = "static double @(double x)\n"
                               "{\n"
                               "    return fmin(fmax((x - $lower) / $width, 0.0), 1.0);\n"
                               "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx, (void)is_survival;
    *name = SURRO_DEFINE(source, "uniform_cdf", cdf_code, surro_c_number("lower", law->lower),
                         surro_c_number("width", law->upper - law->lower));
    return SURRO_OK;
}

static const surro_distribution_table table = {sizeof table, init,     pdf,
                                               cdf,          quantile, .write_c = write_c};

static const surro_option options[] = {
    {"min", SURRO_OPTION_NUMBER, "0", NULL, "the lower end"},
    {"max", SURRO_OPTION_NUMBER, "1", NULL, "the upper end"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "uniform", "equally likely anywhere between two ends", options,
     .distribution = &table, .examples = "[{\"min\": -2, \"max\": 5}]"},
};

SURRO_PLUGIN(methods);
