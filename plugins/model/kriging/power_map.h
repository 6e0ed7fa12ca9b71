/* One family of monotone maps, for inputs and for the output. With u on [-1, 1] over the range,
 *
 *     a = tanh(pole),    t = log(1 + a u) / a,    z = (exp(curve t) - 1) / curve,
 *
 * and z is then standardised. curve = a is the identity, and curve = 0 a logarithm. With the pole
 * at zero it is the Box-Cox map of the power curve / a; as a goes to 0, an exponential. */
#ifndef KRIGING_POWER_MAP_H
#define KRIGING_POWER_MAP_H

#include <surro/plugin/distribution.h>

typedef struct power_map {
    size_t input;
    bool is_step; /* it is u, held between -1 and 1: the range is a gap between runs */
    double low, high;
    double pole, curve;
    double centre, scale; /* of z over the runs */
} power_map;

/* The maps to start from, before they are standardised. */
power_map map_of_input(size_t input, const surro_distribution *law, const double *x, size_t n);
power_map map_of_output(const double *y, size_t n);

/* A logarithm whose slope is 1 at the geometric middle of the runs; false unless they have one
 * sign. */
bool map_by_logarithm(size_t input, const double *x, size_t n, power_map *map);

/* a, which is kept away from 0. */
double identity_curve(const power_map *map);

/* Whether the range has one sign, and the pole is at zero. */
bool is_box_cox(const power_map *map);

/* A column of runs under a map. The derivatives are those of z, standardising included. */
typedef struct mapped_runs {
    size_t count;
    const double *x;
    double *t, *z, *by_curve;
    double scale_slope; /* of the logarithm of the map's scale, by the curve */
} mapped_runs;

/* Check with surro_allocated. */
mapped_runs mapped_runs_new(surro_pool *pool, const power_map *map, const double *x, size_t n);

/* Fills in the runs, and sets the map's centre and scale. */
void standardise(power_map *map, mapped_runs *runs);

/* z at any points, and dz/dx unless `slopes` is NULL. Near its pole, the map goes on straight. */
void apply_map(const power_map *map, const double *x, size_t n, double *z, double *slopes);

/* The inverse, which goes on straight where no run has been. */
typedef struct inverse_map {
    power_map map;
    double a, c;
    double lowest, highest; /* z before standardising, where it turns straight */
} inverse_map;

inverse_map inverse_of(const power_map *map);
/* Also gives dx/dz, unless `slope` is NULL. */
double unmap(const inverse_map *inverse, double z, double *slope);

/* As numbers in a model file. */
enum { MAP_NUMBERS = 8 };
void map_to_numbers(const power_map *map, double *numbers);
/* False if they are no map of one of so many inputs. */
bool map_from_numbers(const double *numbers, size_t inputs, power_map *map);

/* These define `double name(double)`. */
const char *write_map(surro_source *source, const power_map *map);
const char *write_inverse(surro_source *source, const inverse_map *inverse);

#endif
