/* The terms of a sparse polynomial chaos, in their order of entry. */
#include "chaos/chaos.h"

static const surro_option options[] = {
    CHAOS_OPTIONS(true),
    {"whole_path", SURRO_OPTION_BOOLEAN, "false", NULL,
     "takes all terms that the selector ranks, not only those that it keeps"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_TREND, "chaos", "the terms of a sparse polynomial chaos, in their order of entry",
     options, .trend = &chaos_trend_table, .data = &hyperbolic_chaos,
     .examples = "[{}, {\"degree\": 2, \"selector\": \"all\"}]"},
};

SURRO_PLUGIN(methods);
