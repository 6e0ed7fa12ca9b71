/* Special functions. Small probabilities keep their relative precision, in either tail. */
#ifndef SURRO_TOOLKIT_SPECIAL_H
#define SURRO_TOOLKIT_SPECIAL_H

/* The standard normal distribution. The quantile is infinite at 0 and 1. */
double surro_normal_pdf(double z);
double surro_normal_cdf(double z);
double surro_normal_quantile(double p);

/* The gamma distribution of scale 1 and a shape a from 0.001 to 1e7: the regularised incomplete
 * gamma function P(a, x), Q(a, x) = 1 - P(a, x), and the inverse of P. */
double surro_gamma_pdf(double a, double x);
double surro_gamma_cdf(double a, double x);
double surro_gamma_survival(double a, double x);
double surro_gamma_quantile(double a, double p);

#endif
