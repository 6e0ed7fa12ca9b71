/* A weighted sum of terms in exported C, whatever the functions of one input that they multiply. */
#ifndef POLYNOMIALS_EXPANSION_EXPORT_H
#define POLYNOMIALS_EXPANSION_EXPORT_H

#include <surro/plugin/model.h>

/* Defines the first `count` functions of one input, as the slot `write_c` of a basis does. */
typedef surro_status factor_writer(surro_context *ctx, surro_source *source, const void *data,
                                   size_t input, size_t count, const char **name);

/* Defines `void name(const double *x, double *y)`, with an output for each column of coefficients.
 */
surro_status write_expansion(surro_context *ctx, surro_source *source, const surro_expansion *sum,
                             size_t inputs, factor_writer *write_factors, const void *data,
                             const char **name);

/* The first `count` terms, with one output. It borrows both arguments. */
static inline surro_expansion leading_sum(const surro_terms *terms, const double *coefficients,
                                          size_t count)
{
    return (surro_expansion){{count, terms->start, terms->factors},
                             surro_matrix_view((double *)coefficients, count, 1)};
}

#endif
