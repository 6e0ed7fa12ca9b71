#include "special/normal.h"

#include <math.h>
#include <surro/plugin.h>

/* Of log x. */
typedef struct parameters {
    double mean, sd;
} parameters;

static surro_status read_parameters(surro_context *ctx, const surro_value *options, parameters *of)
{
    const double mean = surro_get_number(options, "mean"), sd = surro_get_number(options, "sd");
    *of = (parameters){surro_get_number(options, "log_mean"), surro_get_number(options, "log_sd")};
    const bool plain = !isnan(mean) || !isnan(sd), logs = !isnan(of->mean) || !isnan(of->sd);
    if (plain && !logs) {
        const double variance = log1p((sd / mean) * (sd / mean));
        *of = (parameters){log(mean) - variance / 2, sqrt(variance)};
    }
    if (plain != logs && !isnan(of->mean) && !isnan(of->sd)) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "give either 'mean' and 'sd' of the input, or 'log_mean' and 'log_sd' of its "
                      "logarithm%s",
                      plain && logs ? ", not a mix" : "");
}

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    const surro_value *options = law->base.options;
    parameters *of = law->base.state = SURRO_NEW(law->base.pool, parameters, 1);
    SURRO_TRY(surro_allocated(ctx, law->base.pool));
    SURRO_TRY(read_parameters(ctx, options, of));
    law->upper = INFINITY;
    law->mean = surro_get_number(options, "mean");
    law->sd = surro_get_number(options, "sd");
    if (isnan(law->mean)) {
        law->mean = exp(of->mean + of->sd * of->sd / 2);
        law->sd = law->mean * sqrt(expm1(of->sd * of->sd));
    }
    law->basis = "hermite";
    law->is_logarithmic = true;
    return SURRO_OK;
}

static double score(const surro_distribution *law, double x)
{
    const parameters *of = law->base.state;
    return x > 0 ? (log(x) - of->mean) / of->sd : -INFINITY;
}

static double of_score(const surro_distribution *law, double z)
{
    const parameters *of = law->base.state;
    return exp(of->mean + of->sd * z);
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++)
        density[i] = x[i] > 0 ? surro_normal_pdf(score(law, x[i])) / of->sd / x[i] : 0;
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    for (size_t i = 0; i < count; i++) p[i] = surro_normal_cdf(score(law, x[i]));
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    for (size_t i = 0; i < count; i++) x[i] = of_score(law, surro_normal_quantile(p[i]));
}

static void survival(const surro_distribution *law, size_t count, const double *x, double *q)
{
    for (size_t i = 0; i < count; i++) q[i] = surro_normal_cdf(-score(law, x[i]));
}

static void upper_quantile(const surro_distribution *law, size_t count, const double *q, double *x)
{
    for (size_t i = 0; i < count; i++) x[i] = of_score(law, -surro_normal_quantile(q[i]));
}

static const char cdf_code[] =
    "static double @(double x)\n"
    "{\n"
    "    return $normal_cdf(((x > 0 ? log(x) : -HUGE_VAL) - $mean) / $sd);\n"
    "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx;
    const parameters *of = law->base.state;
    *name = SURRO_DEFINE(
        source, "lognormal_tail", cdf_code, surro_c_code("normal_cdf", write_normal_cdf(source)),
        surro_c_number("mean", of->mean), surro_c_number("sd", is_survival ? -of->sd : of->sd));
    return SURRO_OK;
}

static const surro_distribution_table table = {
    sizeof table, init, pdf, cdf, quantile, survival, upper_quantile, .write_c = write_c};

static const surro_option options[] = {
    {"mean", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "the mean of the input itself, with sd"},
    {"sd", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "the standard deviation of the input itself"},
    {"log_mean", SURRO_OPTION_NUMBER, NULL, NULL, "the mean of its natural logarithm, with log_sd"},
    {"log_sd", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "the standard deviation of that logarithm"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "lognormal", "a positive input whose logarithm is normal", options,
     .distribution = &table,
     .examples = "[{\"mean\": 200, \"sd\": 30}, {\"log_mean\": -1, \"log_sd\": 0.6}]"},
};

SURRO_PLUGIN(methods);
