/* Dense linear algebra and least squares, on matrix views. Symmetric and triangular matrices are in
 * their lower halves. The shapes must agree, which a debug build of the toolkit checks. */
#ifndef SURRO_TOOLKIT_LINALG_H
#define SURRO_TOOLKIT_LINALG_H

#include <surro/matrix.h>

typedef enum surro_transposition { SURRO_PLAIN, SURRO_TRANSPOSED } surro_transposition;

double surro_dot(const double *a, const double *b, size_t n);
/* y += alpha x */
void surro_add_scaled(double alpha, const double *x, double *y, size_t n);
/* x *= alpha */
void surro_scale(double alpha, double *x, size_t n);

/* y = alpha op(a) x + beta y */
void surro_multiply_vector(double alpha, const surro_matrix *a, surro_transposition op,
                           const double *x, double beta, double *y);
/* c = alpha op(a) op(b) + beta c */
surro_status surro_multiply(surro_context *ctx, double alpha, const surro_matrix *a,
                            surro_transposition op_a, const surro_matrix *b,
                            surro_transposition op_b, double beta, const surro_matrix *c);

/* a = L L', with L in place of a; SURRO_NUMERIC, about `what`, unless a is positive definite and
 * free of NaN. */
surro_status surro_cholesky(surro_context *ctx, const surro_matrix *a, const char *what);
/* b = op(L)^-1 b */
surro_status surro_solve_lower(surro_context *ctx, const surro_matrix *lower,
                               surro_transposition op, const surro_matrix *b);
/* L becomes (L L')^-1. */
surro_status surro_invert_from_cholesky(surro_context *ctx, const surro_matrix *lower);

/* a = Q R for a tall a, which becomes the thin Q; the square `r` gets the upper triangle. */
surro_status surro_qr(surro_context *ctx, const surro_matrix *a, const surro_matrix *r);
/* The symmetric a becomes its eigenvectors, in the order of its rising eigenvalues. */
surro_status surro_eigen(surro_context *ctx, const surro_matrix *a, double *eigenvalues);

/* The coefficients c, one a column, that make |a c - y| least; 0 for a column that depends on those
 * before it. Unless NULL, `loo` gets each row's residual from the fit without it, which is infinite
 * if that row alone settles a coefficient. */
surro_status surro_least_squares(surro_context *ctx, const surro_matrix *a, const double *y,
                                 double *coefficients, double *loo);

#endif
