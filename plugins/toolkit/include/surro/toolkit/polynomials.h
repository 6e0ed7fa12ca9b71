/* Orthonormal polynomials, from their three-term recurrence in z = (x - centre) / scale:
 *
 *     beta[k + 1] p[k + 1](z) = (z - alpha[k]) p[k](z) - beta[k] p[k - 1](z),    p[0] = 1. */
#ifndef SURRO_TOOLKIT_POLYNOMIALS_H
#define SURRO_TOOLKIT_POLYNOMIALS_H

#include <surro/plugin/basis.h>

/* For the `init` of a basis whose table is SURRO_RECURRENCE_TABLE(init), which then has its values,
 * derivatives and export. It copies degree + 1 of each coefficient; beta[0] is not used. */
surro_status surro_use_recurrence(surro_context *ctx, surro_basis *basis, const double *alpha,
                                  const double *beta, double centre, double scale);

surro_basis_map surro_recurrence_evaluate, surro_recurrence_differentiate;
surro_status surro_recurrence_write_c(surro_context *ctx, surro_source *source,
                                      const surro_basis *basis, size_t count, const char **name);

#define SURRO_RECURRENCE_TABLE(init)                                                               \
    {                                                                                              \
        sizeof(surro_basis_table), init, surro_recurrence_evaluate,                                \
            surro_recurrence_differentiate, surro_recurrence_write_c                               \
    }

/* The Gauss rule of the uniform distribution on [-1, 1], with 1 to 51 nodes. */
surro_status surro_gauss_legendre(surro_context *ctx, surro_pool *pool, size_t count,
                                  surro_quadrature *rule);

#endif
