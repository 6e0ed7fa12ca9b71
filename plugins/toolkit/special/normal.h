/* The standard normal law. */
#ifndef SPECIAL_NORMAL_H
#define SPECIAL_NORMAL_H

#include <surro/plugin/source.h>
#include <surro/toolkit/special.h>

/* In exported C, as `double name(double)`. The quantile takes neither 0 nor 1. */
const char *write_normal_cdf(surro_source *source);
const char *write_normal_quantile(surro_source *source);

#endif
