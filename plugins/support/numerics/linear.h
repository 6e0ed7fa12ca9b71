/* BLAS and LAPACK on matrix views. Triangular factors are lower unless the name says otherwise.
 * What takes a context can be interrupted at any size; the rest is for work known to be brief. */
#ifndef NUMERICS_LINEAR_H
#define NUMERICS_LINEAR_H

#include <surro/matrix.h>

typedef enum transposition { PLAIN, TRANSPOSED } transposition;

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline double *element(const surro_matrix *m, size_t i, size_t j)
{
    return surro_column(m, j) + i;
}

static inline surro_matrix block_view(const surro_matrix *m, size_t i, size_t j, size_t rows,
                                      size_t columns)
{
    return (surro_matrix){element(m, i, j), rows, columns, m->stride, NULL};
}

double dot(const double *a, const double *b, size_t n);
/* y += alpha x */
void add_scaled(double alpha, const double *x, double *y, size_t n);
void scale(double alpha, double *x, size_t n);
void sort_numbers(double *x, size_t n);
/* Leaves x sorted. */
double median(double *x, size_t n);

/* y = alpha op(a) x + beta y */
void multiply_vector(double alpha, const surro_matrix *a, transposition op, const double *x,
                     double beta, double *y);
/* c = alpha op(a) op(b) + beta c */
void multiply(double alpha, const surro_matrix *a, transposition op_a, const surro_matrix *b,
              transposition op_b, double beta, const surro_matrix *c);
surro_status long_multiply(surro_context *ctx, double alpha, const surro_matrix *a,
                           transposition op_a, const surro_matrix *b, transposition op_b,
                           double beta, const surro_matrix *c);
/* The lower triangle of c += alpha op(a) op(a)' */
surro_status add_outer(surro_context *ctx, double alpha, const surro_matrix *a, transposition op,
                       const surro_matrix *c);

/* b = op(triangle)^-1 b */
void solve_lower(const surro_matrix *lower, transposition op, const surro_matrix *b);
surro_status long_solve_lower(surro_context *ctx, const surro_matrix *lower, transposition op,
                              const surro_matrix *b);
/* b = b lower^-T */
surro_status solve_lower_by_rows(surro_context *ctx, const surro_matrix *lower,
                                 const surro_matrix *b);
void solve_upper(const surro_matrix *upper, transposition op, const surro_matrix *b);

/* The Cholesky factor in place; SURRO_NUMERIC, about `what`, unless `a` is positive definite and
 * free of NaN. */
surro_status cholesky(surro_context *ctx, const surro_matrix *a, const char *what);
/* For a semi-definite `a`: its first `rank` columns become those of the factor of its rows and
 * columns in `order`, with zeros above. It stops when no variance left is above `negligible`. */
surro_status pivoted_cholesky(surro_context *ctx, const surro_matrix *a, double negligible,
                              size_t *order, size_t *rank);
/* In place: the inverse of a lower triangle; and from that, the lower half of L^-T L^-1. */
surro_status invert_lower(surro_context *ctx, const surro_matrix *lower);
surro_status invert_from_cholesky(surro_context *ctx, const surro_matrix *lower);

/* Thin QR: `a` becomes Q, and the square `r` gets the upper triangle. */
surro_status factor_qr(surro_context *ctx, const surro_matrix *a, const surro_matrix *r);

#endif
