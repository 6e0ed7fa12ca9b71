/* A least-squares fit that gains or loses one column at a time, by an updating QR: O(n P) a column,
 * with the leave-one-out error at hand after each. */
#ifndef NUMERICS_LEAST_SQUARES_H
#define NUMERICS_LEAST_SQUARES_H

#include <surro/matrix.h>

/* A mean squared error this far under the variance of the output is round-off. */
#define ROUND_OFF_ERROR 1e-24

typedef struct least_squares {
    size_t n, count, capacity;
    surro_matrix q, r, r_inverse; /* the first `count` columns are in use */
    double *projection;           /* Q'y */
    double *residual, *leverage;
    double inverse_trace; /* of (A'A)^-1 */
    surro_matrix dual;    /* A (A'A)^-1, if it is kept */
    double *work;
} least_squares;

/* With no columns yet; check with surro_allocated. */
least_squares least_squares_new(surro_pool *pool, const double *y, size_t n, size_t capacity);

/* The same, but it keeps the dual columns too. That doubles the cost of an update, and brings that
 * of least_squares_loo_without_one down to O(n). */
least_squares least_squares_with_dual(surro_pool *pool, const double *y, size_t n, size_t capacity);

/* Back to no columns, and so rid of the round-off that updates have gathered. */
void least_squares_clear(least_squares *fit, const double *y);

typedef enum admission {
    ANY_INDEPENDENT,
    /* Also refuses a column that one run alone would determine, so that leave-one-out stays finite.
     */
    ONLY_VALIDATED
} admission;

/* False, with the fit unchanged, if it is full or the column depends on those before it. */
bool least_squares_add(least_squares *fit, const double *column, admission rule);

/* The later columns move up. */
void least_squares_remove(least_squares *fit, size_t column);

void least_squares_coefficients(const least_squares *fit, double *coefficients);
/* A run that has a term to itself gets an infinite residual. */
void least_squares_loo_residuals(const least_squares *fit, double *residuals);
/* Mean squared; corrected by n / (n - P) (1 + tr (A'A)^-1), Schöbi et al. (20) to (25). */
double least_squares_loo(const least_squares *fit);
double least_squares_corrected_loo(const least_squares *fit);

/* Sets errors[j] to the leave-one-out error that the fit would have without column j. */
surro_status least_squares_loo_without(surro_context *ctx, const least_squares *fit, bool corrected,
                                       double *errors);
/* One of those, not corrected, for a fit that keeps its dual columns. */
double least_squares_loo_without_one(const least_squares *fit, size_t column);

#endif
