/* Kriging on the `pdd` trend: the PDD-UK of Cortesi et al., section 3.1. */
#include "chaos/dimensional.h"
#include "kriging/kriging.h"

static const surro_value *trend(surro_pool *pool, const surro_value *options)
{
    static const surro_option shared[] = {PDD_OPTIONS(true), {0}};
    return spec_with_options(pool, "pdd", shared, options);
}

static const kriging_variant variant = {trend};

static const surro_option options[] = {
    PDD_OPTIONS(true),
    {"drop_inputs", SURRO_OPTION_BOOLEAN, "false", NULL,
     "leaves out of the kernel the inputs that are in no term of the trend"},
    KRIGING_OPTIONS,
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "pdd_kriging",
     "Kriging with a sparse polynomial dimensional decomposition as its trend", options,
     .model = &kriging_table, .data = &variant,
     .examples =
         "[{\"max_degree\": 3}, {\"degree\": 3, \"interactions\": 2, \"drop_inputs\": true}]"},
};

SURRO_PLUGIN(methods);
