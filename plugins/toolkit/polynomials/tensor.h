/* The values of terms: products of one basis for each input. */
#ifndef POLYNOMIALS_TENSOR_H
#define POLYNOMIALS_TENSOR_H

#include "polynomials/expansion_export.h"

#include <surro/inputs.h>
#include <surro/plugin/basis.h>
#include <surro/plugin/terms.h>

typedef struct tensor_basis {
    size_t inputs;
    const surro_basis **bases;
    const char *const *names; /* of the inputs, borrowed like their laws */
} tensor_basis;

typedef struct tensor_terms {
    tensor_basis basis;
    surro_terms terms;
} tensor_terms;

/* `spec` is the basis of every input that does not name its own; NULL for the natural ones. */
surro_status tensor_basis_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const surro_inputs *inputs, size_t degree, tensor_basis *basis);

/* Whether the bases have every function that the term needs. */
bool tensor_has_term(const tensor_basis *basis, const surro_terms *terms, size_t t);

/* A column of `values` for each term. */
surro_status tensor_columns(surro_context *ctx, const tensor_basis *basis, const surro_terms *terms,
                            const surro_matrix *x, const surro_matrix *values);

/* The sum of the terms with these coefficients, and its gradient. */
surro_status tensor_sum(surro_context *ctx, const tensor_basis *basis, const surro_terms *terms,
                        const double *coefficients, const surro_matrix *x, double *sums);
surro_status tensor_gradient(surro_context *ctx, const tensor_basis *basis,
                             const surro_terms *terms, const double *coefficients,
                             const surro_matrix *x, const surro_matrix *gradient);

/* Defines `void name(const double *x, double *y)` in exported C. */
surro_status tensor_write_c(surro_context *ctx, surro_source *source, const tensor_basis *basis,
                            const surro_expansion *sum, const char **name);

#endif
