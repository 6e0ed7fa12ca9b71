#include "polynomials/factors.h"

#include <string.h>

size_t degree_in(const surro_terms *terms, size_t t, size_t input)
{
    for (size_t f = terms->start[t]; f < terms->start[t + 1]; f++)
        if (terms->factors[f].input == input) return terms->factors[f].degree;
    return 0;
}

surro_status basis_factors(surro_context *ctx, const surro_basis *basis, const surro_terms *terms,
                           size_t input, const double *x, size_t first, const surro_matrix *factors)
{
    SURRO_SCRATCH(scratch);
    size_t highest = 0;
    for (size_t t = first; t < first + factors->columns; t++)
        if (degree_in(terms, t, input) > highest) highest = degree_in(terms, t, input);
    const surro_matrix functions = surro_matrix_new(scratch, factors->rows, highest + 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_basis_evaluate(ctx, basis, x, &functions));
    for (size_t j = 0; j < factors->columns; j++)
        memcpy(surro_column(factors, j),
               surro_column(&functions, degree_in(terms, first + j, input)),
               factors->rows * sizeof *x);
    return SURRO_OK;
}
