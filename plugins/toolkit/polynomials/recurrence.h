/* A basis of orthonormal polynomials, given by their three-term recurrence
 *
 *     beta[k + 1] p[k + 1](z) = (z - alpha[k]) p[k](z) - beta[k] p[k - 1](z)
 *
 * in a standard variable z. If the input's law is the one that the polynomials belong to, z is a
 * linear function of the input, or of its logarithm. For any other law, z is the point of equal
 * probability, which keeps the basis orthonormal. */
#ifndef POLYNOMIALS_RECURRENCE_H
#define POLYNOMIALS_RECURRENCE_H

#include <surro/toolkit/polynomials.h>

/* Uniform on [-1, 1], and the others with scale 1. */
typedef enum standard_law { STANDARD_UNIFORM, STANDARD_NORMAL, STANDARD_EXPONENTIAL } standard_law;

typedef struct polynomials {
    double *alpha, *beta; /* degree + 1 of each; beta[0] is not used */
    double centre, scale; /* z = (x - centre) / scale, unless there is a `standard` law */
    const surro_distribution *standard;
    bool in_logarithm; /* log x takes the place of x */
    standard_law standard_is;
} polynomials;

/* Makes the state of a basis, with zero coefficients, for z = (x - mean) / sd. */
surro_status polynomials_new(surro_context *ctx, surro_basis *basis, polynomials **made);
/* Whether this basis is the natural one of its law. */
bool is_natural_basis(const surro_basis *basis);
/* Makes z run from -1 to 1 over the law's support. */
void span_support(const surro_basis *basis);
/* Maps the input by probability to the law of z. */
surro_status map_to_standard(surro_context *ctx, surro_basis *basis, standard_law standard);

/* The coefficients for z of the beta law on [-1, 1] with shapes a and b. 1 and 1 give Legendre's.
 */
void jacobi_recurrence(double a, double b, size_t degree, const polynomials *family);

#endif
