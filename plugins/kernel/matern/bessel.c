/* 2 K_nu(x) is the integral of exp(nu t - x cosh t) over all t. At u from its peak, and over its
 * height there, that is exp(-nu R(u) - (c - nu) (R(u) + R(-u)) / 2), with R(u) = e^u - 1 - u.
 * The trapezoidal rule converges geometrically on it, so one method serves every nu and x. */
#include "bessel.h"

#include <math.h>

/* R(u), by its series where the difference would cancel. */
static double exp_remainder(double u)
{
    if (fabs(u) > 0.5) return exp(u) - 1 - u;
    double sum = 1;
    for (int k = 16; k > 2; k--) sum = 1 + sum * (u / k);
    return sum * u * u / 2;
}

bessel_k scaled_bessel_k(double nu, double x)
{
    const double c = hypot(nu, x), half_gap = x * x / (c + nu) / 2;
    /* Within the peak's width, and the strip where the integrand decays: the error is below e^-40.
     */
    const double step = 1 / sqrt(20 + 2.5 * c);
    long double sum = 1, sum_below = 1; /* of orders nu and nu - 1 */
    for (int side = -1; side <= 1; side += 2)
        for (int i = 1;; i++) {
            const double u = side * i * step;
            const double term =
                exp(-(nu + half_gap) * exp_remainder(u) - half_gap * exp_remainder(-u));
            const double term_below = term * exp(-u);
            if (!(term + term_below > 1e-18)) break;
            sum += term;
            sum_below += term_below;
        }
    return (bessel_k){(double)(sum * step / 2), (double)(sum_below / sum) * x / (nu + c)};
}
