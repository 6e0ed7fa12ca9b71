/* A chaos as the slots of a trend: its terms, in their order of entry. */
#include "polynomials/trend.h"
#include "chaos.h"

typedef struct chaos_trend {
    tensor_terms columns;
    chaos expansion;
} chaos_trend;

static const chaos *expansion_of(const surro_trend *trend)
{
    return &((const chaos_trend *)trend->base.state)->expansion;
}

static surro_status keep(surro_context *ctx, surro_trend *trend, const chaos *expansion)
{
    const chaos_trend state = {{expansion->basis, expansion->terms}, *expansion};
    trend->count = expansion->terms.count;
    trend->base.state = surro_duplicate(trend->base.pool, &state, 1, sizeof state);
    return surro_allocated(ctx, trend->base.pool);
}

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    chaos expansion;
    SURRO_TRY(chaos_select(ctx, &trend->base, trend->runs, &expansion));
    return keep(ctx, trend, &expansion);
}

static surro_status save(surro_context *ctx, const surro_trend *trend, size_t count,
                         surro_value *state)
{
    (void)ctx;
    chaos_save(expansion_of(trend), count, state);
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
    chaos_describe(expansion_of(trend), count, description);
}

const surro_trend_table chaos_trend_table = {
    sizeof chaos_trend_table, init, .save = save, .load = load, .describe = describe,
    TENSOR_TREND_SLOTS};
