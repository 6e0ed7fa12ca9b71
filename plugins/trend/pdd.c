/* The terms of a sparse polynomial dimensional decomposition. */
#include "chaos/dimensional.h"

static const surro_option options[] = {PDD_OPTIONS(true), {0}};

static const surro_method methods[] = {
    {SURRO_TREND, "pdd", "the terms of a sparse polynomial dimensional decomposition", options,
     .trend = &chaos_trend_table, .data = &dimensional_chaos,
     .examples =
         "[{\"max_degree\": 4}, {\"degree\": 2, \"interactions\": 2, \"selector\": \"all\"}]"},
};

SURRO_PLUGIN(methods);
