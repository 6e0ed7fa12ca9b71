/* A chaos as the slots of a trend: its terms, in their order of entry. */
#include "chaos.h"
#include "polynomials/factors.h"
#include "polynomials/terms.h"

static surro_status keep(surro_context *ctx, surro_trend *trend, const chaos *expansion)
{
    trend->count = expansion->terms.count;
    trend->base.state = surro_duplicate(trend->base.pool, expansion, 1, sizeof *expansion);
    return surro_allocated(ctx, trend->base.pool);
}

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    chaos expansion;
    SURRO_TRY(chaos_select(ctx, &trend->base, trend->runs, &expansion));
    return keep(ctx, trend, &expansion);
}

static surro_status evaluate(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const surro_matrix *f)
{
    const chaos *expansion = trend->base.state;
    const surro_terms terms = leading_terms(&expansion->terms, f->columns);
    return tensor_columns(ctx, &expansion->basis, &terms, x, f);
}

static surro_status gradient(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const double *coefficients, size_t count, const surro_matrix *slopes)
{
    const chaos *expansion = trend->base.state;
    const surro_terms terms = leading_terms(&expansion->terms, count);
    return tensor_gradient(ctx, &expansion->basis, &terms, coefficients, x, slopes);
}

static surro_status save(surro_context *ctx, const surro_trend *trend, size_t count,
                         surro_value *state)
{
    (void)ctx;
    chaos_save(trend->base.state, count, state);
    return SURRO_OK;
}

static surro_status load(surro_context *ctx, surro_trend *trend, const surro_value *state)
{
    chaos expansion;
    SURRO_TRY(
        chaos_load(ctx, trend->base.pool, trend->base.options, trend->runs, state, &expansion));
    return keep(ctx, trend, &expansion);
}

static void describe(const surro_trend *trend, size_t count, surro_value *description)
{
    chaos_describe(trend->base.state, count, description);
}

static surro_status factors(surro_context *ctx, const surro_trend *trend, size_t input,
                            const double *x, size_t first, const surro_matrix *values)
{
    const chaos *expansion = trend->base.state;
    return basis_factors(ctx, expansion->basis.bases[input], &expansion->terms, input, x, first,
                         values);
}

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_trend *trend,
                            const double *coefficients, size_t count, const char **name)
{
    const chaos *expansion = trend->base.state;
    const surro_expansion sum = leading_sum(&expansion->terms, coefficients, count);
    return tensor_write_c(ctx, source, &expansion->basis, &sum, name);
}

const surro_trend_table chaos_trend_table = {
    sizeof chaos_trend_table, init, evaluate, gradient, save, load, describe, factors, write_c};
