#include "kriging/kriging.h"

static const surro_value *trend(surro_pool *pool, const surro_value *options)
{
    (void)pool;
    return surro_get(options, "trend");
}

static const kriging_variant variant = {trend};

static const surro_option options[] = {
    {"trend", SURRO_OPTION_SPEC, "constant", "trend", "the regression part"},
    KRIGING_OPTIONS,
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "kriging", "Gaussian-process regression, with a length for each input", options,
     .model = &kriging_table, .data = &variant,
     .examples = "[{}, {\"kernel\": \"gaussian\", \"trend\": \"linear\", \"estimator\": \"ml\"},"
                 " {\"noise\": \"estimate\"}]"},
};

SURRO_PLUGIN(methods);
