/* A power of a variable, where 0 stands for the logarithm. A negative power is negated, so that
 * every one rises. */
#ifndef TRANSFORMED_POWER_H
#define TRANSFORMED_POWER_H

#include <surro/plugin.h>

/* Whether x is in the domain of the power. */
bool has_power(double power, double x);
double raise_to(double power, double x);
double power_slope(double power, double x);

/* The inverse. Where a model leaves the range of a power, it gives the nearest end of the domain,
 * which may be infinite. */
double root_of(double power, double z);

/* These give expressions in C, which live in `pool`; NULL if that is full. */
const char *power_in_c(surro_pool *pool, double power, const char *x);
const char *root_in_c(surro_pool *pool, double power, const char *z);

/* "log x" or "x^0.5" */
const char *power_in_words(surro_pool *pool, double power, const char *name);

#endif
