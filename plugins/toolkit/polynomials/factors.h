/* The factors of terms in one input, for the slots that ask for those. */
#ifndef POLYNOMIALS_FACTORS_H
#define POLYNOMIALS_FACTORS_H

#include <surro/plugin/basis.h>
#include <surro/plugin/terms.h>

/* 0 if term t does not have the input. */
size_t degree_in(const surro_terms *terms, size_t t, size_t input);

/* Sets factors(i, j) to the function of the input's basis that term first + j has, at x[i]. */
surro_status basis_factors(surro_context *ctx, const surro_basis *basis, const surro_terms *terms,
                           size_t input, const double *x, size_t first,
                           const surro_matrix *factors);

#endif
