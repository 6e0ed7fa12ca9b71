/* The standard normal law. */
#ifndef NUMERICS_NORMAL_H
#define NUMERICS_NORMAL_H

double normal_pdf(double z);
double normal_cdf(double z);
/* To full precision; infinite at 0 and 1. */
double normal_quantile(double p);

#endif
