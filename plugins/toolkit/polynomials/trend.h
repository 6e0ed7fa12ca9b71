/* The slots of a trend whose columns are terms. Its state starts with a tensor_terms. */
#ifndef POLYNOMIALS_TREND_H
#define POLYNOMIALS_TREND_H

#include "polynomials/tensor.h"

#include <surro/plugin/trend.h>

surro_status tensor_trend_evaluate(surro_context *ctx, const surro_trend *trend,
                                   const surro_matrix *x, const surro_matrix *f);
surro_status tensor_trend_gradient(surro_context *ctx, const surro_trend *trend,
                                   const surro_matrix *x, const double *coefficients, size_t count,
                                   const surro_matrix *slopes);
surro_status tensor_trend_factors(surro_context *ctx, const surro_trend *trend, size_t input,
                                  const double *x, size_t first, const surro_matrix *values);
surro_status tensor_trend_write_c(surro_context *ctx, surro_source *source,
                                  const surro_trend *trend, const double *coefficients,
                                  size_t count, const char **name);
void tensor_trend_terms(const surro_trend *trend, surro_terms *terms,
                        const surro_basis *const **bases);

#define TENSOR_TREND_SLOTS                                                                         \
    .evaluate = tensor_trend_evaluate, .gradient = tensor_trend_gradient,                          \
    .factors = tensor_trend_factors, .write_c = tensor_trend_write_c, .terms = tensor_trend_terms

#endif
