/* What tuning minimises, with its analytic gradient. */
#ifndef KRIGING_CRITERION_H
#define KRIGING_CRITERION_H

#include "process.h"

typedef enum estimator { RESTRICTED_LIKELIHOOD, LIKELIHOOD, CROSS_VALIDATION } estimator;

typedef struct criterion {
    estimator by;
    bool noise_is_known; /* the data's noise holds variances, so that nugget = 1 / sigma^2 */
    double variance;     /* sigma^2 if it is given, or 0 */
} criterion;

/* sigma^2 of a conditioned process: given, tied to the nugget, or estimated. */
surro_status process_variance(surro_context *ctx, const criterion *rule, const process *gp,
                              double *variance);

/* Minus twice the log-likelihood, Schöbi et al. (39), or n log of the leave-one-out error, (40).
 * Unless NULL, `gradient` gets the derivatives by the log of each of at.lengths and then of the
 * nugget; that needs the correlations kept, and spends the process's factors. */
surro_status evaluate_criterion(surro_context *ctx, const criterion *rule, const process *gp,
                                double *value, double *gradient);

/* The first half of a likelihood's gradient, which is the sum of m(i, j) dK(i, j). It turns the
 * residual into w = K^-1 (y - F beta), and the factor into the lower half of m = K^-1 - w w' /
 * sigma^2, with B for K^-1 if the likelihood is restricted. */
surro_status likelihood_slopes(surro_context *ctx, const criterion *rule, const process *gp,
                               double *by_nugget);

#endif
