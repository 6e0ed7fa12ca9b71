/* A distribution: the law of one input. This one is Rayleigh's; put yours in the four slots. They
 * take any number, also outside the support. The core adds the option `bounds`. */
#include <math.h>
#include <surro/plugin.h>

static double scale_of(const surro_distribution *law)
{
    return surro_get_number(law->base.options, "scale");
}

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    (void)ctx;
    law->lower = 0;
    law->upper = INFINITY;
    law->mean = scale_of(law) * sqrt(M_PI / 2);
    law->sd = scale_of(law) * sqrt(2 - M_PI / 2);
    law->basis = "stieltjes"; /* makes orthonormal polynomials for any law */
    return SURRO_OK;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const double scale = scale_of(law);
    for (size_t i = 0; i < count; i++) {
        const double z = x[i] / scale;
        density[i] = z > 0 && isfinite(z) ? z * exp(-z * z / 2) / scale : 0;
    }
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    const double scale = scale_of(law);
    for (size_t i = 0; i < count; i++) p[i] = x[i] > 0 ? -expm1(-pow(x[i] / scale, 2) / 2) : 0;
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const double scale = scale_of(law);
    for (size_t i = 0; i < count; i++) x[i] = scale * sqrt(-2 * log1p(-p[i]));
}

/* Optional, in surro/plugin/distribution.h: survival and upper_quantile, and discretise. */
static const surro_distribution_table table = {
    .size = sizeof table, .init = init, .pdf = pdf, .cdf = cdf, .quantile = quantile};

static const surro_option options[] = {
    {"scale", SURRO_OPTION_NUMBER, "1", "(0, inf)", "the most likely value"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "@NAME@", "the length of a normal vector in the plane", options,
     .distribution = &table, .examples = "[{\"scale\": 3}]"}, /* check-plugin runs each example */
};

SURRO_PLUGIN(methods);
