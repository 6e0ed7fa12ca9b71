/* Beyond blas.h: roots of symmetric matrices, and small steps on whole ones. */
#ifndef LINALG_DENSE_H
#define LINALG_DENSE_H

#include "linalg/blas.h"

/* A matrix `root`, of as few columns as can be, with root root' = a. It overwrites `a`. */
surro_status square_root(surro_context *ctx, surro_pool *pool, const surro_matrix *a,
                         surro_matrix *root);

/* These allocate; check with surro_allocated. */
surro_matrix transposed_copy(surro_pool *pool, const surro_matrix *a);
surro_matrix identity_matrix(surro_pool *pool, size_t size);

/* Multiplies row i by factors[i]. */
void scale_rows(const surro_matrix *a, const double *factors);

/* Adds `sign` times the sum of the squares of column j to sums[j]. */
void add_column_squares(double sign, const surro_matrix *a, double *sums);

double sum_of(const double *values, size_t count);

#endif
