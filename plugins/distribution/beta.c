#include "special/incomplete.h"
#include "special/range_ends.h"

#include <math.h>
#include <surro/plugin.h>

typedef struct shapes {
    double a, b;
} shapes;

static surro_status init(surro_context *ctx, surro_distribution *law)
{
    SURRO_TRY(read_ends(ctx, law));
    const shapes of = {surro_get_number(law->base.options, "alpha"),
                       surro_get_number(law->base.options, "beta")};
    const double width = law->upper - law->lower, sum = of.a + of.b;
    law->base.state = surro_duplicate(law->base.pool, &of, 1, sizeof of);
    law->mean = law->lower + width * (of.a / sum);
    law->sd = width * (sqrt(of.a * of.b / (sum + 1)) / sum);
    law->basis = "jacobi";
    return surro_allocated(ctx, law->base.pool);
}

static double logit(const surro_distribution *law, double x)
{
    return log(fmax(x - law->lower, 0) / fmax(law->upper - x, 0));
}

static double of_logit(const surro_distribution *law, double u)
{
    const double from_end = (law->upper - law->lower) / (1 + exp(fabs(u)));
    return u < 0 ? law->lower + from_end : law->upper - from_end;
}

static void pdf(const surro_distribution *law, size_t count, const double *x, double *density)
{
    const shapes *of = law->base.state;
    for (size_t i = 0; i < count; i++)
        density[i] = x[i] < law->lower || x[i] > law->upper
                         ? 0
                         : beta_pdf(of->a, of->b, logit(law, x[i])) / (law->upper - law->lower);
}

static void cdf(const surro_distribution *law, size_t count, const double *x, double *p)
{
    const shapes *of = law->base.state;
    for (size_t i = 0; i < count; i++) p[i] = beta_cdf(of->a, of->b, logit(law, x[i]));
}

static void quantile(const surro_distribution *law, size_t count, const double *p, double *x)
{
    const shapes *of = law->base.state;
    for (size_t i = 0; i < count; i++) x[i] = of_logit(law, beta_quantile(of->a, of->b, p[i]));
}

static void survival(const surro_distribution *law, size_t count, const double *x, double *q)
{
    const shapes *of = law->base.state;
    for (size_t i = 0; i < count; i++) q[i] = beta_cdf(of->b, of->a, -logit(law, x[i]));
}

static void upper_quantile(const surro_distribution *law, size_t count, const double *q, double *x)
{
    const shapes *of = law->base.state;
    for (size_t i = 0; i < count; i++) x[i] = of_logit(law, -beta_quantile(of->b, of->a, q[i]));
}

static const char cdf_code[] =
    "static double @(double x)\n"
    "{\n"
    "    return $by_logit($sign * log(fmax(x - $lower, 0.0) / fmax($upper - x, 0.0)));\n"
    "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_distribution *law,
                            bool is_survival, const char **name)
{
    (void)ctx;
    const shapes *of = law->base.state;
    const char *by_logit =
        is_survival ? write_beta_cdf(source, of->b, of->a) : write_beta_cdf(source, of->a, of->b);
    *name = SURRO_DEFINE(source, "beta_tail", cdf_code, surro_c_code("by_logit", by_logit),
                         surro_c_number("sign", is_survival ? -1 : 1),
                         surro_c_number("lower", law->lower), surro_c_number("upper", law->upper));
    return SURRO_OK;
}

static const surro_distribution_table table = {
    sizeof table, init, pdf, cdf, quantile, survival, upper_quantile, .write_c = write_c};

static const surro_option options[] = {
    {"alpha", SURRO_OPTION_NUMBER, SURRO_REQUIRED, SHAPE_RANGE, "the shape at the lower end"},
    {"beta", SURRO_OPTION_NUMBER, SURRO_REQUIRED, SHAPE_RANGE, "the shape at the upper end"},
    {"min", SURRO_OPTION_NUMBER, "0", NULL, "the lower end"},
    {"max", SURRO_OPTION_NUMBER, "1", NULL, "the upper end"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DISTRIBUTION, "beta", "a density of (x - min)^(alpha - 1) (max - x)^(beta - 1)", options,
     .distribution = &table,
     .examples = "[{\"alpha\": 2, \"beta\": 5, \"min\": 10, \"max\": 20},"
                 " {\"alpha\": 0.5, \"beta\": 0.8}]"},
};

SURRO_PLUGIN(methods);
