/* The extreme-value laws of Gumbel (maxima) and Weibull (minima). Under each, a function e(x) has
 * the standard exponential law, so one tail is exp(-e): Gumbel's lower, and Weibull's upper. */
#include <math.h>
#include <surro/plugin.h>

#define EULER 0.57721566490153286
#define LEAST_SHAPE 0.05
#define MOST_SHAPE 1e4

typedef struct parameters {
    double location, scale;
    double shape; /* 0 for Gumbel's */
} parameters;

/* Says whether the law is given by its moments, and not by `first` and its scale. */
static surro_status read_form(surro_context *ctx, const surro_value *options, const char *first,
                              bool *by_moments)
{
    const bool mean = surro_get(options, "mean"), sd = surro_get(options, "sd"),
               own = surro_get(options, first), scale = surro_get(options, "scale");
    *by_moments = mean;
    if (mean == sd && own == scale && mean != own) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "give either '%s' and 'scale', or 'mean' and 'sd'",
                      first);
}

static surro_status keep(surro_context *ctx, surro_distribution *law, parameters of)
{
    law->base.state = surro_duplicate(law->base.pool, &of, 1, sizeof of);
    law->upper = INFINITY;
    return surro_allocated(ctx, law->base.pool);
}

static surro_status gumbel_init(surro_context *ctx, surro_distribution *law)
{
    const surro_value *options = law->base.options;
    const double sd_by_scale = M_PI / sqrt(6);
    parameters of = {surro_get_number(options, "location"), surro_get_number(options, "scale")};
    bool by_moments = false;
    SURRO_TRY(read_form(ctx, options, "location", &by_moments));
    if (by_moments) {
        of.scale = surro_get_number(options, "sd") / sd_by_scale;
        of.location = surro_get_number(options, "mean") - EULER * of.scale;
    }
    law->lower = -INFINITY;
    law->mean = of.location + EULER * of.scale, law->sd = sd_by_scale * of.scale;
    return keep(ctx, law, of);
}

/* Weibull's standard deviation over its mean, which falls as the shape grows. */
static double variation(double shape)
{
    const double mean = tgamma(1 + 1 / shape);
    return sqrt(tgamma(1 + 2 / shape) / mean / mean - 1);
}

static surro_status match_moments(surro_context *ctx, double mean, double sd, parameters *of)
{
    double low = LEAST_SHAPE, high = MOST_SHAPE;
    if (!(mean > 0 && sd / mean <= variation(low) && sd / mean >= variation(high)))
        return SURRO_FAIL(
            ctx, SURRO_INVALID,
            "'mean' must be above 'min', and 'sd' from %.2g to %.2g times their difference",
            variation(high), variation(low));
    for (int step = 0; step < 64; step++) {
        of->shape = sqrt(low * high);
        *(variation(of->shape) > sd / mean ? &low : &high) = of->shape;
    }
    of->scale = mean / tgamma(1 + 1 / of->shape);
    return SURRO_OK;
}

static surro_status weibull_init(surro_context *ctx, surro_distribution *law)
{
    const surro_value *options = law->base.options;
    parameters of = {surro_get_number(options, "min"), surro_get_number(options, "scale"),
                     surro_get_number(options, "shape")};
    bool by_moments = false;
    SURRO_TRY(read_form(ctx, options, "shape", &by_moments));
    if (by_moments)
        SURRO_TRY(match_moments(ctx, surro_get_number(options, "mean") - of.location,
                                surro_get_number(options, "sd"), &of));
    const double excess = of.scale * tgamma(1 + 1 / of.shape);
    law->lower = of.location;
    law->mean = of.location + excess, law->sd = excess * variation(of.shape);
    return keep(ctx, law, of);
}

static double exponential(const parameters *of, double x)
{
    const double z = (x - of->location) / of->scale;
    return of->shape > 0 ? pow(fmax(z, 0), of->shape) : exp(-z);
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const parameters *of = law->base.state;
    for (size_t i = 0; i < count; i++) {
        const double z = (x[i] - of->location) / of->scale, e = exponential(of, x[i]);
        const double slope = of->shape == 0 ? e : z < 0 ? 0 : of->shape * pow(z, of->shape - 1);
        density[i] = exp(-e) > 0 ? slope * exp(-e) / of->scale : 0;
    }
}

static void tail(const parameters *of, bool is_upper, size_t count, const double *x, double *p)
{
    for (size_t i = 0; i < count; i++) {
        const double e = exponential(of, x[i]);
        p[i] = is_upper == (of->shape > 0) ? exp(-e) : -expm1(-e);
    }
}

static void invert_tail(const parameters *of, bool is_upper, size_t count, const double *p,
                        double *x)
{
    for (size_t i = 0; i < count; i++) {
        const double e = fabs(is_upper == (of->shape > 0) ? log(p[i]) : log1p(-p[i]));
        x[i] = of->location + of->scale * (of->shape > 0 ? pow(e, 1 / of->shape) : -log(e));
    }
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    tail(law->base.state, false, count, x, p);
}

static void survival(const surro_distribution *law, size_t count, const double *x, double *q)
{
    tail(law->base.state, true, count, x, q);
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    invert_tail(law->base.state, false, count, p, x);
}

static void upper_quantile(const surro_distribution *law, size_t count, const double *q, double *x)
{
    invert_tail(law->base.state, true, count, q, x);
}

static const char tail_code[] =
    "static double @(double x)\n"
    "{\n"
    "    const double z = (x - $location) / $scale, shape = $shape;\n"
    "    const double e = shape > 0 ? pow(z < 0 ? 0 : z, shape) : exp(-z);\n"
    "    return $tail(-e);\n"
    "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx;
    const parameters *of = law->base.state;
    *name =
        SURRO_DEFINE(source, "extreme_tail", tail_code, surro_c_number("location", of->location),
                     surro_c_number("scale", of->scale), surro_c_number("shape", of->shape),
                     surro_c_code("tail", is_survival == (of->shape > 0) ? "exp" : "-expm1"));
    return SURRO_OK;
}

#define SLOTS pdf, cdf, quantile, survival, upper_quantile, .write_c = write_c
static const surro_distribution_table gumbel_table = {sizeof gumbel_table, gumbel_init, SLOTS};
static const surro_distribution_table weibull_table = {sizeof weibull_table, weibull_init, SLOTS};

static const surro_option gumbel_options[] = {
    {"location", SURRO_OPTION_NUMBER, NULL, NULL, "its mode, with scale"},
    {"scale", SURRO_OPTION_NUMBER, NULL, "(0, inf)",
     "the length over which its upper tail falls by e"},
    {"mean", SURRO_OPTION_NUMBER, NULL, NULL, "with sd, in place of those"},
    {"sd", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "the standard deviation"},
    {0},
};

static const surro_option weibull_options[] = {
    {"shape", SURRO_OPTION_NUMBER, NULL, "[0.05, 1e4]", "the Weibull modulus, with scale"},
    {"scale", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "how far above min 63% of it lies"},
    {"mean", SURRO_OPTION_NUMBER, NULL, NULL, "with sd, in place of those"},
    {"sd", SURRO_OPTION_NUMBER, NULL, "(0, inf)", "the standard deviation"},
    {"min", SURRO_OPTION_NUMBER, "0", NULL, "the least value"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "gumbel", "the largest of many, such as a yearly peak load",
     gumbel_options, .distribution = &gumbel_table, .is_replaceable = true,
     .examples = "[{\"location\": -2, \"scale\": 3}, {\"mean\": 1500, \"sd\": 350}]"},
    {SURRO_DISTRIBUTION, "weibull", "the weakest of many, such as a strength or a life",
     weibull_options, .distribution = &weibull_table, .is_replaceable = true,
     .examples = "[{\"shape\": 1.5, \"scale\": 8}, {\"mean\": 400, \"sd\": 30, \"min\": 250}]"},
};

SURRO_PLUGIN(methods);
