#include "special/range_ends.h"

#include <math.h>
#include <surro/plugin.h>

/* log(max / min) */
static double log_width(const surro_distribution *law)
{
    return log1p((law->upper - law->lower) / law->lower);
}

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    SURRO_TRY(read_ends(ctx, law));
    /* (sd / mean)^2 = h coth h - 1, which cancels for a narrow law: its series does not. */
    const double h = log_width(law) / 2, s = h * h;
    law->mean = (law->upper - law->lower) / (2 * h);
    law->sd =
        law->mean * sqrt(h < 0.02 ? s / 3 * (1 - s / 15 * (1 - 2 * s / 21)) : h / tanh(h) - 1);
    law->basis = "legendre";
    law->is_logarithmic = true;
    return SURRO_OK;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const double width = log_width(law);
    for (size_t i = 0; i < count; i++)
        density[i] = x[i] < law->lower || x[i] > law->upper ? 0 : 1 / (x[i] * width);
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    const double width = log_width(law);
    for (size_t i = 0; i < count; i++)
        p[i] = fmin(log1p(fmax(x[i] - law->lower, 0) / law->lower) / width, 1);
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const double width = log_width(law); /* from the nearer end, so that both are exact */
    for (size_t i = 0; i < count; i++)
        x[i] = p[i] <= 0.5 ? law->lower * exp(p[i] * width) : law->upper * exp((p[i] - 1) * width);
}

static const char cdf_code[] =
    "static double @(double x)\n"
    "{\n"
    "    return fmin(log1p(fmax(x - $lower, 0.0) / $lower) / $width, 1.0);\n"
    "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx, (void)is_survival;
    *name = SURRO_DEFINE(source, "loguniform_cdf", cdf_code, surro_c_number("lower", law->lower),
                         surro_c_number("width", log_width(law)));
    return SURRO_OK;
}

static const surro_distribution_table table = {sizeof table, init,     pdf,
                                               cdf,          quantile, .write_c = write_c};

static const surro_option options[] = {
    {"min", SURRO_OPTION_NUMBER, SURRO_REQUIRED, "(0, inf)", "the lower end of the input itself"},
    {"max", SURRO_OPTION_NUMBER, SURRO_REQUIRED, "(0, inf)", "its upper end"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "loguniform", "equally likely in each decade between two ends", options,
     .distribution = &table, .examples = "[{\"min\": 0.01, \"max\": 10}]"},
};

SURRO_PLUGIN(methods);
