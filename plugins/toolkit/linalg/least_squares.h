/* A least-squares fit that gains or loses one column at a time, by an updating QR: O(n P) a column,
 * with the leave-one-out error at hand after each. */
#ifndef LINALG_LEAST_SQUARES_H
#define LINALG_LEAST_SQUARES_H

#include <surro/matrix.h>

/* A mean squared error this far under the variance of the output is round-off. */
#define ROUND_OFF_ERROR 1e-24

enum { MOST_IN_BLOCK = 48 };

/* Columns that may be added soon, already made orthogonal to the first `known` of the fit. */
typedef struct gram_schmidt_block {
    size_t count, known;
    const double *columns[MOST_IN_BLOCK];
    surro_matrix rest, along, solved; /* each is rest + Q along; solved is R^-1 along */
} gram_schmidt_block;

typedef struct least_squares {
    size_t n, count, capacity;
    surro_matrix q, r, r_inverse; /* the first `count` columns are in use */
    double *projection;           /* Q'y */
    double *residual, *leverage;
    double inverse_trace;      /* of (A'A)^-1 */
    surro_matrix dual;         /* A (A'A)^-1, if it is kept */
    surro_matrix gram_inverse; /* (A'A)^-1, while pruning */
    gram_schmidt_block ahead;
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

/* Once Q outgrows the cache, it is many times faster to prepare for the likely next columns
 * together than to meet them one by one. This tells whether that is so, and yet to be done for a
 * column. */
bool least_squares_needs_block(const least_squares *fit, const double *column);
/* These do it, in `pool`. The columns are known by their address, and must not change; results
 * differ by round-off alone. The first looks along a list of picks, or of all columns if that is
 * NULL, and does nothing unless the next one is not orthogonalised yet. */
surro_status least_squares_prepare_block(surro_context *ctx, surro_pool *pool, least_squares *fit,
                                         const surro_matrix *columns, const size_t *picks,
                                         size_t next, size_t end);
/* Takes column `next`, and the others with the most promise above -INFINITY. */
surro_status least_squares_prepare_best(surro_context *ctx, surro_pool *pool, least_squares *fit,
                                        const surro_matrix *columns, const double *promise,
                                        size_t next);

/* The later columns move up. */
void least_squares_remove(least_squares *fit, size_t column);

void least_squares_coefficients(const least_squares *fit, double *coefficients);
/* A run that has a term to itself gets an infinite residual. */
double left_out_residual(double residual, double leverage);
/* Mean squared; corrected by n / (n - P) (1 + tr (A'A)^-1), Schöbi et al. (20) to (25). */
double least_squares_loo(const least_squares *fit);
double least_squares_corrected_loo(const least_squares *fit);

/* The leave-one-out error that a fit that keeps its dual columns would have without one column. */
double least_squares_loo_without_one(const least_squares *fit, size_t column);

/* From here on the fit keeps its dual columns and (A'A)^-1, and may only lose columns. */
surro_status least_squares_start_pruning(surro_context *ctx, surro_pool *pool, least_squares *fit);
/* For such a fit. */
double least_squares_corrected_loo_without_one(const least_squares *fit, size_t column);

#endif
