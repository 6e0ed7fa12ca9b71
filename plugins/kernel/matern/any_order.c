#include "any_order.h"

#include "bessel.h"

#include <stdint.h>
#include <string.h>

/* From here on, the kernel is the Gaussian one to round-off. */
#define HIGHEST_ORDER 1e20

typedef struct profile_point {
    double exponent, decay;
} profile_point;

/* k is x^nu K_nu(x) at x = sqrt(2 nu) h, over its limit at 0. The exponent here is off by a
 * constant: `unit` stands in for the scaled Bessel function at 0. */
static profile_point exact_point(double nu, double h, double unit)
{
    const double stretch = sqrt(2 * nu), x = stretch * h, gap = x * x / (hypot(nu, x) + nu);
    const bessel_k bessel = scaled_bessel_k(nu, x);
    return (profile_point){gap - nu * log1p(gap / (2 * nu)) - log(bessel.scaled / unit),
                           stretch * bessel.ratio};
}

static void divide_differences(const double *nodes, double *values)
{
    for (int order = 1; order < NODES; order++)
        for (int i = NODES - 1; i >= order; i--)
            values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
}

static void tabulate_piece(matern_profile *profile, int piece, double nu, double unit)
{
    const int parts = 1 << PIECE_BITS, octave = LOWEST_OCTAVE + piece / parts;
    for (int i = 0; i < NODES; i++) {
        const double h = ldexp(1 + (piece % parts + profile->nodes[i]) / parts, octave);
        const profile_point point = exact_point(nu, h, unit);
        profile->exponents[piece][i] = point.exponent;
        profile->decays[piece][i] = point.decay;
    }
    divide_differences(profile->nodes, profile->exponents[piece]);
    divide_differences(profile->nodes, profile->decays[piece]);
}

void tabulate_matern(matern_profile *profile, double nu)
{
    nu = fmin(nu, HIGHEST_ORDER);
    const double stretch = sqrt(2 * nu);
    const bessel_k lowest = scaled_bessel_k(nu, stretch * LOWEST);
    /* The power law gives (1 - k) / k from the decay, and so the limit at 0. */
    profile->power = fmin(2 * nu, 2);
    const double odds = LOWEST * stretch * lowest.ratio / profile->power;
    profile->drop = odds / (1 + odds);
    /* Chebyshev's nodes, rounded so that every h made from them is exact. */
    for (int i = 0; i < NODES; i++)
        profile->nodes[i] = (float)((1 - cos(M_PI * (i + 0.5) / NODES)) / 2);
    for (int piece = 0; piece < PIECES; piece++)
        tabulate_piece(profile, piece, nu, lowest.scaled * (1 + odds));
}

/* The leading bits of h number its piece, and the rest are its place there. */
static double interpolate(const double *nodes, const double pieces[PIECES][NODES], double h)
{
    const int place_bits = DBL_MANT_DIG - 1 - PIECE_BITS;
    const int64_t width = INT64_C(1) << place_bits;
    const double held[] = {h < HIGHEST ? h : HIGHEST, LOWEST};
    int64_t bits[2];
    memcpy(bits, held, sizeof bits);
    const double *differences = pieces[(bits[0] - bits[1]) >> place_bits];
    const double place = (double)(bits[0] & (width - 1)) / (double)width;
    double value = differences[NODES - 1];
    for (int i = NODES - 2; i >= 0; i--) value = differences[i] + value * (place - nodes[i]);
    return value;
}

static double drop_at(const matern_profile *profile, double h)
{
    return profile->drop * pow(h / LOWEST, profile->power);
}

double matern_exponent(const matern_profile *profile, double h)
{
    if (h < LOWEST) return -log1p(-drop_at(profile, h));
    const double exponent = interpolate(profile->nodes, profile->exponents, h);
    return exponent > 0 ? exponent : 0; /* round-off must not lift a correlation above 1 */
}

double matern_decay(const matern_profile *profile, double h)
{
    if (h >= LOWEST) return interpolate(profile->nodes, profile->decays, h);
    const double drop = drop_at(profile, h);
    return h >= DBL_MIN ? profile->power * drop / (1 - drop) / h : 0;
}
