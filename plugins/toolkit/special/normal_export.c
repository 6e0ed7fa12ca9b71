#include "special/normal.h"

#include <math.h>

static const char cdf_code[] = "static double @(double z)\n"
                               "{\n"
                               "    return erfc(-z * $root_half) / 2;\n"
                               "}\n";

static const char quantile_code[] =
    "/* Abramowitz and Stegun 26.2.23, then two steps of Halley's method. */\n"
    "static double @(double probability)\n"
    "{\n"
    "    const double p = fmin(probability, 1 - probability), t = sqrt(-2 * log(p));\n"
    "    double z = (2.515517 + t * (0.802853 + t * 0.010328)) /\n"
    "               (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) - t;\n"
    "    for (int step = 0; step < 2; step++) {\n"
    "        const double miss =\n"
    "            p > 0.25 ? erf(z * $root_half) / 2 - (p - 0.5) : $cdf(z) - p;\n"
    "        const double newton = miss / (exp(-z * z / 2) / $root_two_pi);\n"
    "        z -= newton / (1 + z * newton / 2);\n"
    "    }\n"
    "    return probability > 0.5 ? -z : z;\n"
    "}\n";

const char *write_normal_cdf(surro_source *source)
{
    return SURRO_DEFINE(source, "normal_cdf", cdf_code, surro_c_number("root_half", M_SQRT1_2));
}

const char *write_normal_quantile(surro_source *source)
{
    return SURRO_DEFINE(
        source, "normal_quantile", quantile_code, surro_c_code("cdf", write_normal_cdf(source)),
        surro_c_number("root_half", M_SQRT1_2), surro_c_number("root_two_pi", sqrt(2 * M_PI)));
}
