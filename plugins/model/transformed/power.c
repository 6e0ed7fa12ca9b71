#include "power.h"

#include <math.h>

bool has_power(double power, double x)
{
    return power == 1 || x > 0 || (power > 0 && x == 0);
}

double raise_to(double power, double x)
{
    return power == 1 ? x : power == 0 ? log(x) : copysign(pow(x, power), power);
}

double power_slope(double power, double x)
{
    return power == 1 ? 1 : power == 0 ? 1 / x : fabs(power) * pow(x, power - 1);
}

double root_of(double power, double z)
{
    return power == 1 ? z : power == 0 ? exp(z) : pow(fmax(power > 0 ? z : -z, 0), 1 / power);
}

const char *power_in_c(surro_pool *pool, double power, const char *x)
{
    if (power == 1) return x;
    if (power == 0) return surro_format(pool, "log(%s)", x);
    return surro_format(pool, "%spow(%s, %.17g)", power < 0 ? "-" : "", x, power);
}

const char *root_in_c(surro_pool *pool, double power, const char *z)
{
    if (power == 1) return z;
    if (power == 0) return surro_format(pool, "exp(%s)", z);
    return surro_format(pool, "pow(fmax(%s%s, 0.0), %.17g)", power < 0 ? "-" : "", z, 1 / power);
}

const char *power_in_words(surro_pool *pool, double power, const char *name)
{
    return power == 0 ? surro_format(pool, "log %s", name)
                      : surro_format(pool, "%s^%g", name, power);
}
