/* The interpolation equations  F w + P c = y,  P'w = 0,  by Cholesky. With P = Q R and the
 * projection N = I - Q Q', the matrix M = N F N + Q Q' is positive definite, and w = M^-1 N y. */
#ifndef RBF_SYSTEM_H
#define RBF_SYSTEM_H

#include <surro/matrix.h>

typedef struct spline_system {
    size_t *terms;       /* the linear terms that the points can tell apart: the columns of P */
    surro_matrix q, r;   /* of P */
    surro_matrix fq;     /* F Q */
    surro_matrix factor; /* of M, with F in units of `size` */
    double size;         /* the largest element of F */
    double jitter;       /* on the diagonal of F, in those units */
} spline_system;

surro_status factor_system(surro_context *ctx, surro_pool *pool, const surro_matrix *x,
                           size_t power, spline_system *system);

/* Sets w, and the rows of c that belong to the terms, for each column of y. */
surro_status solve_system(surro_context *ctx, const spline_system *system, const surro_matrix *y,
                          const surro_matrix *w, const surro_matrix *c);

/* Sets the divisors that turn weights into leave-one-out residuals (Rippa's formula); 0 for a point
 * that a term cannot do without. It spoils the factor. */
surro_status loo_divisors(surro_context *ctx, const spline_system *system, double *divisors);

#endif
