/* The terms of a sparse polynomial chaos, in their order of entry. */
#include "chaos/chaos.h"

#include "chaos/terms.h"
#include "numerics/factors.h"

#include <surro/plugin.h>

static surro_status keep(surro_context *ctx, surro_trend *trend, const chaos *expansion)
{
    trend->count = expansion->terms.count;
    trend->base.state = surro_duplicate(trend->base.pool, expansion, 1, sizeof *expansion);
    return surro_allocated(ctx, trend->base.pool);
}

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    const surro_value *options = trend->base.options;
    chaos expansion;
    SURRO_TRY(chaos_select(ctx, trend->base.pool, options, trend->runs,
                           surro_boolean(surro_get(options, "whole_path")), &expansion));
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

static const surro_trend_table table = {sizeof table, init, evaluate, gradient,
                                        save,         load, describe, factors};

static const surro_option options[] = {
    CHAOS_OPTIONS(true),
    {"whole_path", SURRO_OPTION_BOOLEAN, "false", NULL,
     "takes all terms that the selector ranks, not only those that it keeps"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_TREND, "chaos", "the terms of a sparse polynomial chaos, in their order of entry",
     options, .trend = &table, .examples = "[{}, {\"degree\": 2, \"selector\": \"all\"}]"},
};

SURRO_PLUGIN(methods);
