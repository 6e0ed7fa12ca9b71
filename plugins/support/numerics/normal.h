/* The standard normal law. */
#ifndef NUMERICS_NORMAL_H
#define NUMERICS_NORMAL_H

#include <surro/plugin/source.h>

double normal_pdf(double z);
double normal_cdf(double z);
/* To full precision; infinite at 0 and 1. */
double normal_quantile(double p);

/* The same in exported C, as `double name(double)`. The quantile takes neither 0 nor 1. */
const char *write_normal_cdf(surro_source *source);
const char *write_normal_quantile(surro_source *source);

#endif
