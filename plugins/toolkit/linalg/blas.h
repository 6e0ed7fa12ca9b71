/* The rest of BLAS and LAPACK on matrix views. Triangular factors are lower unless the name says
 * otherwise. What takes a context can be interrupted at any size; the rest is for work known to be
 * brief. */
#ifndef LINALG_BLAS_H
#define LINALG_BLAS_H

#include <surro/toolkit/linalg.h>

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

void sort_numbers(double *x, size_t n);
/* Leaves x sorted. */
double sorted_median(double *x, size_t n);

/* c = alpha op(a) op(b) + beta c */
void brief_multiply(double alpha, const surro_matrix *a, surro_transposition op_a,
                    const surro_matrix *b, surro_transposition op_b, double beta,
                    const surro_matrix *c);
/* The lower triangle of c += alpha op(a) op(a)' */
surro_status add_outer(surro_context *ctx, double alpha, const surro_matrix *a,
                       surro_transposition op, const surro_matrix *c);

/* b = op(triangle)^-1 b */
void brief_solve_lower(const surro_matrix *lower, surro_transposition op, const surro_matrix *b);
/* b = b lower^-T */
surro_status solve_lower_by_rows(surro_context *ctx, const surro_matrix *lower,
                                 const surro_matrix *b);
void solve_upper(const surro_matrix *upper, surro_transposition op, const surro_matrix *b);

/* For a semi-definite `a`: its first `rank` columns become those of the factor of its rows and
 * columns in `order`, with zeros above. It stops when no variance left is above `negligible`. */
surro_status pivoted_cholesky(surro_context *ctx, const surro_matrix *a, double negligible,
                              size_t *order, size_t *rank);
/* In place: the inverse of a lower triangle. */
surro_status invert_lower(surro_context *ctx, const surro_matrix *lower);

#endif
