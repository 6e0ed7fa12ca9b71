/* A sparse polynomial chaos expansion: selected terms, with coefficients by least squares. */
#include "chaos/chaos.h"

/* With no process to take up what lower degrees leave, guarding the tails costs too much here. */
static const surro_option options[] = {CHAOS_OPTIONS(false), {0}};

static const surro_method methods[] = {
    {SURRO_MODEL, "pce", "a sparse polynomial chaos expansion", options,
     .model = &chaos_model_table, .data = &hyperbolic_chaos,
     .examples = "[{}, {\"degree\": 3, \"q\": 1, \"selector\": \"all\"}]"},
};

SURRO_PLUGIN(methods);
