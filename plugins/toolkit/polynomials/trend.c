#include "polynomials/trend.h"

#include "polynomials/factors.h"
#include "polynomials/terms.h"

surro_status tensor_trend_evaluate(surro_context *ctx, const surro_trend *trend,
                                   const surro_matrix *x, const surro_matrix *f)
{
    const tensor_terms *own = trend->base.state;
    const surro_terms terms = leading_terms(&own->terms, f->columns);
    return tensor_columns(ctx, &own->basis, &terms, x, f);
}

surro_status tensor_trend_gradient(surro_context *ctx, const surro_trend *trend,
                                   const surro_matrix *x, const double *coefficients, size_t count,
                                   const surro_matrix *slopes)
{
    const tensor_terms *own = trend->base.state;
    const surro_terms terms = leading_terms(&own->terms, count);
    return tensor_gradient(ctx, &own->basis, &terms, coefficients, x, slopes);
}

surro_status tensor_trend_factors(surro_context *ctx, const surro_trend *trend, size_t input,
                                  const double *x, size_t first, const surro_matrix *values)
{
    const tensor_terms *own = trend->base.state;
    return basis_factors(ctx, own->basis.bases[input], &own->terms, input, x, first, values);
}

surro_status tensor_trend_write_c(surro_context *ctx, surro_source *source,
                                  const surro_trend *trend, const double *coefficients,
                                  size_t count, const char **name)
{
    const tensor_terms *own = trend->base.state;
    const surro_expansion sum = leading_sum(&own->terms, coefficients, count);
    return tensor_write_c(ctx, source, &own->basis, &sum, name);
}

void tensor_trend_terms(const surro_trend *trend, surro_terms *terms,
                        const surro_basis *const **bases)
{
    const tensor_terms *own = trend->base.state;
    *terms = own->terms;
    *bases = own->basis.bases;
}
