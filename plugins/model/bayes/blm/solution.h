/* The posterior of the coefficients, Pronzato (2017) section 5.1, in either of two forms. Variances
 * are in units of the scale. */
#ifndef BLM_SOLUTION_H
#define BLM_SOLUTION_H

#include "../prior.h"

/* Runs as the regression sees them. */
typedef struct regressors {
    surro_matrix terms; /* a row a run */
    double *noise, *y;
} regressors;

typedef struct solution {
    const struct form *form;
    const prior *prior;
    surro_matrix factor, trend_factor, trend_basis; /* the form's own */
    double *mean, squares;                          /* the coefficients, and the RSS */
} solution;

typedef struct form {
    const char *name;
    /* Both make the factors, the mean and the squares of `s` in `pool`. */
    surro_status (*solve)(surro_context *ctx, surro_pool *pool, const regressors *runs,
                          solution *s);
    surro_status (*update)(surro_context *ctx, surro_pool *pool, const solution *old,
                           const regressors *added, solution *s);
    /* Multiplies by the covariance, in place. */
    surro_status (*covary)(surro_context *ctx, const solution *s, const surro_matrix *a);
    /* The variance of each combination of the coefficients that is a row of `a`. */
    surro_status (*variances)(surro_context *ctx, const solution *s, const surro_matrix *a,
                              double *variances);
    /* The variance of each coefficient. */
    surro_status (*diagonal)(surro_context *ctx, const solution *s, double *variances);
    /* For each run, the derivatives of the mean by its output as a column of `gains`, and its
     * leave-one-out residual. */
    surro_status (*leave_out)(surro_context *ctx, const solution *s, const regressors *runs,
                              const surro_matrix *gains, double *residuals);
} form;

/* The primal form factors a matrix with a row a term, and the dual one with a row a run. */
extern const form primal_form, dual_form;

#endif
