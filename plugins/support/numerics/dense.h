/* Beyond linear.h: eigenvectors and roots of symmetric matrices, and small steps on whole ones. */
#ifndef NUMERICS_DENSE_H
#define NUMERICS_DENSE_H

#include "numerics/linear.h"

/* The symmetric `a` becomes its eigenvectors, in the order of its rising eigenvalues. */
surro_status diagonalise(surro_context *ctx, const surro_matrix *a, double *eigenvalues);

/* A matrix `root`, of as few columns as can be, with root root' = a. It overwrites `a`. */
surro_status square_root(surro_context *ctx, surro_pool *pool, const surro_matrix *a,
                         surro_matrix *root);

/* These allocate; check with surro_allocated. */
surro_matrix transposed(surro_pool *pool, const surro_matrix *a);
surro_matrix identity(surro_pool *pool, size_t size);

/* Multiplies row i by factors[i]. */
void scale_rows(const surro_matrix *a, const double *factors);

/* Adds `sign` times the sum of the squares of column j to sums[j]. */
void add_column_squares(double sign, const surro_matrix *a, double *sums);

double sum_of(const double *values, size_t count);

#endif
