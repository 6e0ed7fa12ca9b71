#include <surro/plugin.h>

static surro_status init(surro_context *ctx, surro_trend *trend)
{
    (void)ctx;
    trend->count = 0;
    trend->offset = surro_get_number(trend->base.options, "mean");
    return SURRO_OK;
}

static surro_status evaluate(surro_context *ctx, const surro_trend *trend, const surro_matrix *x,
                             const surro_matrix *f)
{
    (void)trend, (void)x, (void)f;
    return SURRO_FAIL(ctx, SURRO_INVALID, "a known mean has no columns");
}

static const surro_trend_table table = {sizeof table, init, evaluate};

static const surro_option options[] = {
    {"mean", SURRO_OPTION_NUMBER, "0", NULL, "the mean of the process"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_TREND, "known", "a given mean: simple Kriging", options, .trend = &table,
     .examples = "[{\"mean\": 1.5}]"},
};

SURRO_PLUGIN(methods);
