/* The models of the Kriging family, which differ in their trends. */
#include "kriging.h"
#include "polynomials/options.h"
#include "warped/warped.h"

static const surro_value *kriging_trend(surro_pool *pool, const surro_value *options)
{
    (void)pool;
    return surro_get(options, "trend");
}

static const kriging_variant plain_variant = {kriging_trend};

static const surro_option kriging_options[] = {
    {"trend", SURRO_OPTION_SPEC, "constant", "trend", "the regression part"},
    KRIGING_OPTIONS,
    {0},
};

/* PC-Kriging: Kriging on the `chaos` trend. The modes are FPC- and OPC-Kriging of Schöbi et al.,
 * section 4.2, and LARS-Kriging-PC of Kersaudy et al., section 4. */
static const surro_value *pck_trend(surro_pool *pool, const surro_value *options)
{
    static const surro_option shared[] = {CHAOS_OPTIONS(true), {0}};
    surro_value *spec = spec_with_options(pool, "chaos", shared, options);
    surro_put(spec, "whole_path", surro_new_boolean(pool, surro_is(options, "mode", "path")));
    return spec;
}

static prefix_search pck_search(const surro_value *options)
{
    if (surro_is(options, "mode", "sequential") || surro_is(options, "mode", "validated"))
        return WHOLE_TREND;
    return surro_is(options, "tune", "every") ? TUNE_AT_EVERY : TUNE_AT_A_FEW;
}

static const kriging_variant pck_variant = {pck_trend, pck_search};

static const surro_option pck_options[] = {
    {"mode", SURRO_OPTION_CHOICE, "optimal", "sequential|optimal|plateau|path|validated",
     "the trend is the chaos's terms; their prefix with the least leave-one-out error, or where "
     "that levels off; the best of the whole ranking; or the best by cross-validation"},
    {"terms", SURRO_OPTION_INTEGER, NULL, "[1, 200000]",
     "the most terms of the trend, from the first on; all"},
    {"tune", SURRO_OPTION_CHOICE, "few", "few|every", "at which prefixes the lengths are tuned"},
    CHAOS_OPTIONS(true),
    KRIGING_OPTIONS,
    {0},
};

/* Kriging on the `pdd` trend: the PDD-UK of Cortesi et al., section 3.1. */
static const surro_value *pdd_kriging_trend(surro_pool *pool, const surro_value *options)
{
    static const surro_option shared[] = {PDD_OPTIONS(true), {0}};
    return spec_with_options(pool, "pdd", shared, options);
}

static const kriging_variant pdd_kriging_variant = {pdd_kriging_trend};

static const surro_option pdd_kriging_options[] = {
    PDD_OPTIONS(true),
    {"drop_inputs", SURRO_OPTION_BOOLEAN, "false", NULL,
     "leaves out of the kernel the inputs that are in no term of the trend"},
    KRIGING_OPTIONS,
    {0},
};

static const surro_option warped_options[] = {
    {"maps", SURRO_OPTION_CHOICE, "both", "both|inputs|output|none",
     "which variables get a tuned power map"},
    {"directions", SURRO_OPTION_INTEGER, NULL, "[0, 2]",
     "how many combinations of the inputs it learns; each number is tried"},
    {"anova", SURRO_OPTION_BOOLEAN, "true", NULL,
     "lets the process be nearly additive or linear, and its amplitude vary"},
    {"steps", SURRO_OPTION_INTEGER, "8", "[0, 100]", "the most jumps that it looks for"},
    {"kernel", SURRO_OPTION_CHOICE, NULL, PROFILE_NAMES,
     "the correlation in each input; each is tried"},
    {"noise", SURRO_OPTION_PER_RUN, "estimate", "[0, inf)|estimate",
     "the variance of the outputs' noise; if it is given and not 0, the output is not mapped"},
    MAX_POINTS_OPTION,
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "kriging", "Gaussian-process regression, with a length for each input",
     kriging_options, .model = &kriging_table, .data = &plain_variant,
     .examples = "[{}, {\"kernel\": \"gaussian\", \"trend\": \"linear\", \"estimator\": \"ml\"},"
                 " {\"noise\": \"estimate\"}]"},
    {SURRO_MODEL, "pck", "PC-Kriging: Kriging with a sparse polynomial chaos as its trend",
     pck_options, .model = &kriging_table, .data = &pck_variant,
     .examples = "[{}, {\"mode\": \"sequential\", \"kernel\": \"gaussian\"}, {\"mode\": \"path\"}, "
                 "{\"mode\": \"plateau\"}, {\"mode\": \"validated\", \"max_degree\": 3}]"},
    {SURRO_MODEL, "pdd_kriging",
     "Kriging with a sparse polynomial dimensional decomposition as its trend", pdd_kriging_options,
     .model = &kriging_table, .data = &pdd_kriging_variant,
     .examples =
         "[{\"max_degree\": 3}, {\"degree\": 3, \"interactions\": 2, \"drop_inputs\": true}]"},
    {SURRO_MODEL, "warped",
     "Kriging with tuned maps of the inputs and the output, learned directions, and steps",
     warped_options, .model = &warped_table, .is_replaceable = true,
     .examples = "[{}, {\"noise\": 0, \"directions\": 1, \"kernel\": \"matern52\"}]"},
};

SURRO_PLUGIN(methods);
