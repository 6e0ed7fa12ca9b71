/* The steps of incomplete.c, in the same order: a normal score magnifies a probability's last bit.
 */
#include "special/incomplete.h"

#include <float.h>

static const char deepen_code[] =
    "/* One more level of a continued fraction by Lentz's method, whose value, C and D are in f.\n"
    " * Tells whether that changed the value. */\n"
    "static int @(double *f, double numerator, double denominator)\n"
    "{\n"
    "    const double c = denominator + numerator / f[1], d = denominator + numerator * f[2];\n"
    "    f[1] = fabs(c) < 1e-300 ? 1e-300 : c;\n"
    "    f[2] = 1 / (fabs(d) < 1e-300 ? 1e-300 : d);\n"
    "    f[0] *= f[1] * f[2];\n"
    "    return fabs(f[1] * f[2] - 1) > $epsilon;\n"
    "}\n";

static const char tail_code[] =
    "/* The tail that is a multiple of a density, or the other one. */\n"
    "static double @(double log_density, double multiple, int is_other)\n"
    "{\n"
    "    const double side = fmin(log_density + log(multiple), 0.0);\n"
    "    return exp(is_other ? log(-expm1(side)) : side);\n"
    "}\n";

static const char gamma_code[] =
    "/* A tail of a gamma law: by its series, or farther out by Legendre's fraction. */\n"
    "static double @(double input)\n"
    "{\n"
    "    const int is_survival = $is_survival;\n"
    "    const double a = $a, scaled = input / $scale;\n"
    "    if (scaled <= 0) return is_survival;\n"
    "    const double u = log(scaled / a), x = a * exp(u);\n"
    "    if (x > 1e300) return !is_survival;\n"
    "    const double log_density = $peak - a * (expm1(u) - u);\n"
    "    if (x < a + 1) {\n"
    "        double term = 1 / a, sum = term;\n"
    "        for (int n = 1; n < $most && term > sum * $epsilon / 8; n++) {\n"
    "            term *= x / (a + n);\n"
    "            sum += term;\n"
    "        }\n"
    "        return $tail(log_density, sum, is_survival);\n"
    "    }\n"
    "    double f[3] = {x - a + 1, x - a + 1, 0};\n"
    "    for (int n = 1; n < $most; n++)\n"
    "        if (!$deepen(f, n * (a - n), x - a + 1 + 2 * n)) break;\n"
    "    return $tail(log_density, 1 / f[0], !is_survival);\n"
    "}\n";

static const char beta_fraction_code[] =
    "/* The incomplete beta function over its density in the logit of x. */\n"
    "static double @(double a, double b, double x)\n"
    "{\n"
    "    double f[3] = {1, 1, 0};\n"
    "    for (int m = 0; m < $most; m++) {\n"
    "        const double n = a + 2 * m;\n"
    "        const int odd = $deepen(f, -(a + m) * (a + b + m) * x / (n * (n + 1)), 1);\n"
    "        const int even = $deepen(f, (m + 1) * (b - m - 1) * x / ((n + 1) * (n + 2)), 1);\n"
    "        if (!odd && !even) break;\n"
    "    }\n"
    "    return 1 / (a * f[0]);\n"
    "}\n";

static const char beta_code[] =
    "/* The cdf of a beta law, at the logit of a point. */\n"
    "static double @(double logit)\n"
    "{\n"
    "    if (isinf(logit)) return logit > 0;\n"
    "    const double a = $a, b = $b, shift = log1p(exp(-fabs(logit)));\n"
    "    const double u = fmin(logit, 0.0) - shift + log1p(b / a);\n"
    "    const double v = fmin(-logit, 0.0) - shift + log1p(a / b);\n"
    "    const double log_density = ($peak_a - a * (expm1(u) - u)) +\n"
    "                               ($peak_b - b * (expm1(v) - v)) - $peak_sum;\n"
    "    const int is_above = logit > log((a + 1) / (b + 1));\n"
    "    const double multiple = is_above ? $fraction(b, a, 1 / (1 + exp(logit)))\n"
    "                                     : $fraction(a, b, 1 / (1 + exp(-logit)));\n"
    "    return $tail(log_density, multiple, is_above);\n"
    "}\n";

static surro_blank deepen(surro_source *source)
{
    return surro_c_code("deepen", SURRO_DEFINE(source, "deepen", deepen_code,
                                               surro_c_number("epsilon", DBL_EPSILON)));
}

static surro_blank tail(surro_source *source)
{
    return surro_c_code("tail", surro_source_define(source, "tail", tail_code, NULL));
}

const char *write_gamma_tail(surro_source *source, double a, double scale, bool is_survival)
{
    return SURRO_DEFINE(
        source, "gamma_tail", gamma_code, deepen(source), tail(source), surro_c_number("a", a),
        surro_c_number("scale", scale), surro_c_size("is_survival", is_survival),
        surro_c_number("peak", gamma_log_peak(a)), surro_c_size("most", MOST_SERIES_TERMS),
        surro_c_number("epsilon", DBL_EPSILON));
}

const char *write_beta_cdf(surro_source *source, double a, double b)
{
    const char *fraction = SURRO_DEFINE(source, "beta_fraction", beta_fraction_code, deepen(source),
                                        surro_c_size("most", MOST_SERIES_TERMS));
    return SURRO_DEFINE(source, "beta_cdf", beta_code, surro_c_code("fraction", fraction),
                        tail(source), surro_c_number("a", a), surro_c_number("b", b),
                        surro_c_number("peak_a", gamma_log_peak(a)),
                        surro_c_number("peak_b", gamma_log_peak(b)),
                        surro_c_number("peak_sum", gamma_log_peak(a + b)));
}
