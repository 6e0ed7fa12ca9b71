#include "geometry/cost.h"

#include <math.h>

static double log_gamma(double x)
{
    int sign = 0;
    return lgamma_r(x, &sign);
}

static double binomial(double n, double k)
{
    return k > n ? 0 : exp(log_gamma(n + 1) - log_gamma(k + 1) - log_gamma(n - k + 1));
}

/* For a Poisson process without a boundary: 2, 6.8, 32, 187 and 1296 in 2 to 6 dimensions. */
static double simplices_a_point(double d)
{
    return exp((d + 1) * M_LN2 + (d - 1) / 2 * log(M_PI) - log(d * d * (d + 1)) +
               log_gamma((d * d + 1) / 2) - log_gamma(d * d / 2) +
               d * (log_gamma(1 + d / 2) - log_gamma((d + 1) / 2)));
}

/* The upper bound theorem, for the hull of the points when lifted to d + 1 dimensions. It is the
 * better estimate where the points are few. */
static double most_facets(double n, double d)
{
    const double down = floor((d + 1) / 2), up = d + 1 - down;
    return binomial(n - up, down) + binomial(n - down - 1, up - 1);
}

static double expected_simplices(size_t n, size_t d)
{
    return fmin((double)n * simplices_a_point((double)d), most_facets((double)n, (double)d));
}

double triangulation_cost(size_t n, size_t d)
{
    return expected_simplices(n, d) * pow((double)d + 1, 2);
}
