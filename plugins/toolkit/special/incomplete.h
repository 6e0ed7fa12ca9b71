/* The regularised incomplete gamma and beta functions, their densities and their inverses. Small
 * probabilities keep their relative precision, in either tail. */
#ifndef SPECIAL_INCOMPLETE_H
#define SPECIAL_INCOMPLETE_H

#include <surro/plugin/source.h>
#include <surro/toolkit/special.h>

/* Series and fractions need about 8 sqrt(shape) terms at most. */
enum { MOST_SERIES_TERMS = 100000 };

/* The shapes for which they are tested, as the range of an option. */
#define SHAPE_RANGE "[0.001, 1e7]"

/* The inverse of Q(a, x). */
double gamma_upper_quantile(double a, double q);

/* The beta law, with a point x given as its logit, log(x / (1 - x)), which is exact at both ends.
 * For the upper tail, swap the shapes and negate the logit. The density is by x. */
double beta_pdf(double a, double b, double logit);
double beta_cdf(double a, double b, double logit);
double beta_quantile(double a, double b, double p);

/* log(a^a exp(-a) / Gamma(a)) */
double gamma_log_peak(double a);

/* In exported C: `double name(double x)` for a tail of a gamma law, and `double name(double logit)`
 * for beta_cdf. */
const char *write_gamma_tail(surro_source *source, double a, double scale, bool is_survival);
const char *write_beta_cdf(surro_source *source, double a, double b);

#endif
