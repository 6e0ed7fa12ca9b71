/* The Matérn profile of any order nu, in h = distance / length: Schöbi et al. (31).
 *
 * A Bessel function for each pair and input would be far too slow. So the exponent -log k(h) and
 * the decay -k'(h) / k(h) are interpolated to round-off, on pieces whose width is in step with h.
 */
#ifndef MATERN_ANY_ORDER_H
#define MATERN_ANY_ORDER_H

#include <float.h>
#include <math.h>
#include <surro/plugin/source.h>

enum { LOWEST_OCTAVE = -30, OCTAVES = 42, PIECE_BITS = 2, PIECES = OCTAVES << PIECE_BITS };
enum { NODES = 12 };

#define LOWEST ldexp(1, LOWEST_OCTAVE)
#define HIGHEST ldexp(1 - DBL_EPSILON, LOWEST_OCTAVE + OCTAVES)

typedef struct matern_profile {
    double nodes[NODES];                                    /* in [0, 1] */
    double exponents[PIECES][NODES], decays[PIECES][NODES]; /* divided differences */
    double power, drop; /* below the pieces, 1 - k(h) = drop (h / 2^LOWEST_OCTAVE)^power */
} matern_profile;

/* For nu from 0.001, so that k has vanished where the pieces end. */
void tabulate_matern(matern_profile *profile, double nu);

double matern_exponent(const matern_profile *profile, double h);
double matern_decay(const matern_profile *profile, double h);

/* Defines matern_exponent in exported C, as `double name(double h)`. */
const char *write_matern_exponent(surro_source *source, const matern_profile *profile);

#endif
