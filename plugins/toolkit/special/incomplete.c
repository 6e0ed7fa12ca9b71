/* Both laws are taken in a variable u that spans the real line: log(x / a) for the gamma, and the
 * logit for the beta. Their densities in u are log-concave, so the logarithm of either tail is
 * concave, and Newton's method on it converges from any start. */
#include "special/incomplete.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_STEPS = 100 };

/* Logarithms, at one u, of the probabilities on each side and of the density in u. */
typedef struct tails {
    double below, above, density;
} tails;

typedef tails tails_at(double a, double b, double u);

/* From the one side that was computed, as a multiple of the density. */
static tails both_tails(double log_density, double multiple, bool is_above)
{
    const double side = fmin(log_density + log(multiple), 0), other = log(-expm1(side));
    return is_above ? (tails){other, side, log_density} : (tails){side, other, log_density};
}

/* For large a, Stirling's series avoids the cancellation. */
double gamma_log_peak(double a)
{
    if (a < 15) return a * log(a) - a - log(tgamma(a));
    const double s = 1 / (a * a);
    const double series = 1 / 12. - s * (1 / 360. - s * (1 / 1260. - s * (1 / 1680. - s / 1188)));
    return log(a / (2 * M_PI)) / 2 - series / a;
}

/* log(x^a exp(-x) / Gamma(a)) at x = a exp(u). */
static double log_gamma_density(double a, double u)
{
    return gamma_log_peak(a) - a * (expm1(u) - u);
}

/* A continued fraction b0 + a1 / (b1 + a2 / (b2 + ...)) in progress, by Lentz's method. */
typedef struct fraction {
    double value, c, d;
} fraction;

static double off_zero(double x)
{
    return fabs(x) < 1e-300 ? 1e-300 : x;
}

/* Takes in one more level, and tells whether that changed the value. */
static bool deepen(fraction *f, double numerator, double denominator)
{
    f->c = off_zero(denominator + numerator / f->c);
    f->d = 1 / off_zero(denominator + numerator * f->d);
    f->value *= f->c * f->d;
    return fabs(f->c * f->d - 1) > DBL_EPSILON;
}

/* P(a, x) over the density in u, for x < a + 1. */
static double gamma_series(double a, double x)
{
    double term = 1 / a, sum = term;
    for (int n = 1; n < MOST_SERIES_TERMS && term > sum * DBL_EPSILON / 8; n++) {
        term *= x / (a + n);
        sum += term;
    }
    return sum;
}

/* Q(a, x) over the density in u, for larger x: Legendre's fraction. */
static double gamma_fraction(double a, double x)
{
    fraction f = {x - a + 1, x - a + 1, 0};
    for (int n = 1; n < MOST_SERIES_TERMS; n++)
        if (!deepen(&f, n * (a - n), x - a + 1 + 2 * n)) break;
    return 1 / f.value;
}

static tails gamma_tails(double a, double unused, double u)
{
    (void)unused;
    const double x = a * exp(u);
    if (x > 1e300) return (tails){0, -INFINITY, -INFINITY};
    const bool is_above = x >= a + 1;
    return both_tails(log_gamma_density(a, u), is_above ? gamma_fraction(a, x) : gamma_series(a, x),
                      is_above);
}

/* log x from the logit of x. */
static double log_logistic(double logit)
{
    return fmin(logit, 0) - log1p(exp(-fabs(logit)));
}

/* log(x^a (1 - x)^b / B(a, b)), as a product of gamma densities. */
static double log_beta_density(double a, double b, double logit)
{
    return log_gamma_density(a, log_logistic(logit) + log1p(b / a)) +
           log_gamma_density(b, log_logistic(-logit) + log1p(a / b)) - gamma_log_peak(a + b);
}

/* I_x(a, b) over the density in u, for x < (a + 1) / (a + b + 2). */
static double beta_fraction(double a, double b, double x)
{
    fraction f = {1, 1, 0};
    for (int m = 0; m < MOST_SERIES_TERMS; m++) {
        const double n = a + 2 * m;
        const bool odd = deepen(&f, -(a + m) * (a + b + m) * x / (n * (n + 1)), 1);
        const bool even = deepen(&f, (m + 1) * (b - m - 1) * x / ((n + 1) * (n + 2)), 1);
        if (!odd && !even) break;
    }
    return 1 / (a * f.value);
}

static tails beta_tails(double a, double b, double logit)
{
    const bool is_above = logit > log((a + 1) / (b + 1));
    const double multiple = is_above ? beta_fraction(b, a, 1 / (1 + exp(logit)))
                                     : beta_fraction(a, b, 1 / (1 + exp(-logit)));
    return both_tails(log_beta_density(a, b, logit), multiple, is_above);
}

/* The u with probability `tail` above it, or below it, from a first guess. */
static double invert(tails_at *law, double a, double b, double tail, bool is_above, double u)
{
    for (int i = 0; i < MOST_STEPS; i++) {
        const tails at = law(a, b, u);
        const double side = is_above ? at.above : at.below;
        const double step = (side - log(tail)) * exp(side - at.density);
        u += is_above ? step : -step;
        if (!(fabs(step) > 1e-10 * (1 + fabs(u)))) break;
    }
    return u;
}

/* The density at 0 of a law that goes as x^(a - 1) there. */
static double density_at_end(double a, double if_flat)
{
    return a < 1 ? INFINITY : a == 1 ? if_flat : 0;
}

double surro_gamma_pdf(double a, double x)
{
    if (x == 0) return density_at_end(a, 1);
    return x < 0 || x > 1e300 ? 0 : exp(log_gamma_density(a, log(x / a)) - log(x));
}

double surro_gamma_cdf(double a, double x)
{
    return x <= 0 ? 0 : exp(gamma_tails(a, 0, log(x / a)).below);
}

double surro_gamma_survival(double a, double x)
{
    return x <= 0 ? 1 : exp(gamma_tails(a, 0, log(x / a)).above);
}

double surro_gamma_quantile(double a, double p)
{
    if (p > 0.5) return gamma_upper_quantile(a, 1 - p);
    if (p <= 0) return 0;
    return a * exp(invert(gamma_tails, a, 0, p, false, -sqrt(-2 * log(p) / a)));
}

double gamma_upper_quantile(double a, double q)
{
    if (q > 0.5) return surro_gamma_quantile(a, 1 - q);
    if (q <= 0) return INFINITY;
    /* Chernoff's bound lies beyond the root, so no step overshoots into the steep tail. */
    const double depth = -log(q) / a;
    return a * exp(invert(gamma_tails, a, 0, q, true, log1p(sqrt(2 * depth) + depth)));
}

double beta_pdf(double a, double b, double logit)
{
    if (isinf(logit)) return logit < 0 ? density_at_end(a, b) : density_at_end(b, a);
    return exp(log_beta_density(a, b, logit) - log_logistic(logit) - log_logistic(-logit));
}

double beta_cdf(double a, double b, double logit)
{
    return isinf(logit) ? logit > 0 : exp(beta_tails(a, b, logit).below);
}

double beta_quantile(double a, double b, double p)
{
    if (p > 0.5) return -beta_quantile(b, a, 1 - p);
    if (p <= 0) return -INFINITY;
    return invert(beta_tails, a, b, p, false, log(a / b));
}
