/* k(a) = (1 + a^2 / (2 alpha))^-alpha: Rasmussen and Williams (4.19). */
#include <surro/plugin.h>
#include <surro/toolkit/stationary.h>

SURRO_STATIONARY_KERNEL(rational, 1, p[0] * log(1 + a * a / (2 * p[0])),
                        a / (1 + a * a / (2 * p[0])));

static const surro_option options[] = {
    {"alpha", SURRO_OPTION_TUNABLE, "2", "[0.001, 1000]",
     "the larger, the nearer to the Gaussian kernel"},
    SURRO_FORM_OPTION,
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "rational_quadratic",
     "a mixture of Gaussian kernels, for outputs that vary on several scales", options,
     .kernel = &rational_table, .is_replaceable = true,
     .examples = "[{}, {\"alpha\": 0.5, \"form\": \"radial\"}]"},
};

SURRO_PLUGIN(methods);
