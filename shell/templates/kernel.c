/* A kernel: the correlation of two points. It must be positive semi-definite, and 1 for a point
 * with itself. One that is no function of distance alone fills the slots of surro/plugin/kernel.h.
 */
#include <surro/plugin.h>
#include <surro/toolkit.h>

/* Put your formula here: k = factor exp(-exponent), and decay = -k' / k, at the distance a in
 * length scales. p[0] is the first option. This one is the rational quadratic, (1 + a^2 / 2
 * alpha)^-alpha. */
SURRO_STATIONARY_KERNEL(profile, 1, p[0] * log(1 + a * a / (2 * p[0])),
                        a / (1 + a * a / (2 * p[0])));

static const surro_option options[] = {
    {"alpha", SURRO_OPTION_TUNABLE, "2", "(0, 1000]", "the larger, the nearer to a Gaussian"},
    SURRO_FORM_OPTION,
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "@NAME@", "a mixture of Gaussians of all length scales", options,
     .kernel = &profile_table},
};

SURRO_PLUGIN(methods);
