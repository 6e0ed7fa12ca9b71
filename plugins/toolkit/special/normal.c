#include "special/normal.h"

#include <math.h>

double surro_normal_pdf(double z)
{
    return exp(-z * z / 2) / sqrt(2 * M_PI);
}

double surro_normal_cdf(double z)
{
    return erfc(-z * M_SQRT1_2) / 2;
}

double surro_normal_quantile(double p)
{
    if (p > 0.5) return -surro_normal_quantile(1 - p);
    if (p == 0.5) return 0;
    if (!(p > 0)) return p == 0 ? -INFINITY : NAN;
    /* Abramowitz and Stegun 26.2.23 is good to 5e-4, and each step of Halley's cubes the error. */
    const double t = sqrt(-2 * log(p));
    double z = (2.515517 + t * (0.802853 + t * 0.010328)) /
                   (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))) -
               t;
    for (int step = 0; step < 2 && surro_normal_pdf(z) > 0; step++) {
        const double miss = p > 0.25 ? erf(z * M_SQRT1_2) / 2 - (p - 0.5) : surro_normal_cdf(z) - p;
        const double newton = miss / surro_normal_pdf(z);
        z -= newton / (1 + z * newton / 2);
    }
    return z;
}
