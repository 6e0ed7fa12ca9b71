/* Sparse expansions, as models and as trends. */
#include "dimensional.h"

/* A sparse polynomial chaos expansion: selected terms, with coefficients by least squares. */
/* With no process to take up what lower degrees leave, guarding the tails costs too much here. */
static const surro_option pce_options[] = {CHAOS_OPTIONS(false), {0}};

/* A sparse polynomial dimensional decomposition, with coefficients by least squares. */
static const surro_option pdd_options[] = {PDD_OPTIONS(false), {0}};

/* The terms of a sparse polynomial chaos, in their order of entry. */
static const surro_option chaos_trend_options[] = {
    CHAOS_OPTIONS(true),
    {"whole_path", SURRO_OPTION_BOOLEAN, "false", NULL,
     "takes all terms that the selector ranks, not only those that it keeps"},
    {0},
};

/* The terms of a sparse polynomial dimensional decomposition. */
static const surro_option pdd_trend_options[] = {PDD_OPTIONS(true), {0}};

static const surro_method methods[] = {
    {SURRO_MODEL, "pce", "a sparse polynomial chaos expansion", pce_options,
     .model = &chaos_model_table, .data = &hyperbolic_chaos,
     .examples = "[{}, {\"degree\": 3, \"q\": 1, \"selector\": \"all\"}]"},
    {SURRO_MODEL, "pdd", "a sparse polynomial dimensional decomposition", pdd_options,
     .model = &chaos_model_table, .data = &dimensional_chaos,
     .examples = "[{\"max_degree\": 5}, {\"degree\": 3, \"interactions\": 2, \"selector\": "
                 "\"stepwise_error\"}]"},
    {SURRO_TREND, "chaos", "the terms of a sparse polynomial chaos, in their order of entry",
     chaos_trend_options, .trend = &chaos_trend_table, .data = &hyperbolic_chaos,
     .examples = "[{}, {\"degree\": 2, \"selector\": \"all\"}]"},
    {SURRO_TREND, "pdd", "the terms of a sparse polynomial dimensional decomposition",
     pdd_trend_options, .trend = &chaos_trend_table, .data = &dimensional_chaos,
     .examples =
         "[{\"max_degree\": 4}, {\"degree\": 2, \"interactions\": 2, \"selector\": \"all\"}]"},
};

SURRO_PLUGIN(methods);
