#include "polynomials/recurrence.h"
#include "special/normal.h"

#include <float.h>

static const char recurrence_code[] =
    "/* Orthonormal polynomials of z, by their three-term recurrence. */\n"
    "static void @(double z, const double *alpha, const double *beta, int count, double *p)\n"
    "{\n"
    "    p[0] = 1;\n"
    "    for (int k = 0; k + 1 < count; k++)\n"
    "        p[k + 1] = ((z - alpha[k]) * p[k] - (k ? beta[k] * p[k - 1] : 0)) * (1 / beta[k + "
    "1]);\n"
    "}\n";

static const char scaled_code[] = "static void @(double x, double *values)\n"
                                  "{\n"
                                  "    const double z = ($variable - $centre) / $scale;\n"
                                  "    $recurrence(z, $alpha, $beta, $count, values);\n"
                                  "}\n";

static const char mapped_code[] =
    "static void @(double x, double *values)\n"
    "{\n"
    "    const double least = $epsilon, p = fmin(fmax($cdf(x), least), 1 - least);\n"
    "    $recurrence($quantile, $alpha, $beta, $count, values);\n"
    "}\n";

/* The standard law's quantile of p. */
static const char *quantile_of(surro_source *source, standard_law standard)
{
    if (standard == STANDARD_UNIFORM) return "2 * p - 1";
    if (standard == STANDARD_EXPONENTIAL) return "-log1p(-p)";
    surro_lines call = {0};
    surro_source_print(source, &call, "%s(p)", write_normal_quantile(source));
    return call.text;
}

surro_status surro_recurrence_write_c(surro_context *ctx, surro_source *source,
                                      const surro_basis *basis, size_t count, const char **name)
{
    const polynomials *family = basis->base.state;
    const char *cdf = NULL, *quantile = NULL;
    if (family->standard) {
        SURRO_TRY(surro_cdf_write_c(ctx, source, basis->law, &cdf));
        quantile = quantile_of(source, family->standard_is);
    }
    *name = SURRO_DEFINE(
        source, basis->base.method->name, family->standard ? mapped_code : scaled_code,
        surro_c_code("recurrence",
                     surro_source_define(source, "polynomials", recurrence_code, NULL)),
        surro_c_doubles("alpha", family->alpha, count),
        surro_c_doubles("beta", family->beta, count), surro_c_size("count", count),
        surro_c_code("variable", family->in_logarithm ? "(x > 0 ? log(x) : NAN)" : "x"),
        surro_c_number("centre", family->centre), surro_c_number("scale", family->scale),
        surro_c_code("cdf", cdf), surro_c_code("quantile", quantile),
        surro_c_number("epsilon", DBL_EPSILON));
    return SURRO_OK;
}
