/* PC-Kriging: Kriging on the `chaos` trend. The modes are FPC- and OPC-Kriging of Schöbi et al.,
 * section 4.2, and LARS-Kriging-PC of Kersaudy et al., section 4. */
#include "chaos/chaos.h"
#include "kriging/kriging.h"

static const surro_value *trend(surro_pool *pool, const surro_value *options)
{
    static const surro_option shared[] = {CHAOS_OPTIONS(true), {0}};
    surro_value *spec = spec_with_options(pool, "chaos", shared, options);
    surro_put(spec, "whole_path", surro_new_boolean(pool, surro_is(options, "mode", "path")));
    return spec;
}

static prefix_search search(const surro_value *options)
{
    if (surro_is(options, "mode", "sequential")) return WHOLE_TREND;
    return surro_is(options, "tune", "every") ? TUNE_AT_EVERY : TUNE_AT_A_FEW;
}

static const kriging_variant variant = {trend, search};

static const surro_option options[] = {
    {"mode", SURRO_OPTION_CHOICE, "optimal", "sequential|optimal|path",
     "the trend is the chaos's terms, their best prefix, or the best prefix of the whole ranking"},
    {"tune", SURRO_OPTION_CHOICE, "few", "few|every", "at which prefixes the lengths are tuned"},
    CHAOS_OPTIONS(true),
    KRIGING_OPTIONS,
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "pck", "PC-Kriging: Kriging with a sparse polynomial chaos as its trend", options,
     .model = &kriging_table, .data = &variant,
     .examples =
         "[{}, {\"mode\": \"sequential\", \"kernel\": \"gaussian\"}, {\"mode\": \"path\"}]"},
};

SURRO_PLUGIN(methods);
