/* A sparse polynomial dimensional decomposition, with coefficients by least squares. */
#include "chaos/dimensional.h"

static const surro_option options[] = {PDD_OPTIONS(false), {0}};

static const surro_method methods[] = {
    {SURRO_MODEL, "pdd", "a sparse polynomial dimensional decomposition", options,
     .model = &chaos_model_table, .data = &dimensional_chaos,
     .examples = "[{\"max_degree\": 5}, {\"degree\": 3, \"interactions\": 2, \"selector\": "
                 "\"stepwise_error\"}]"},
};

SURRO_PLUGIN(methods);
