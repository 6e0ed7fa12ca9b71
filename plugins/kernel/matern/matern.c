/* The Matérn kernels: Schöbi et al. (31), and its closed forms (29), (32) and (33). */
#include "any_order.h"
#include "kernels/stationary.h"

#include <surro/plugin.h>

SURRO_PROFILE(matern12, 1, a, 1)
SURRO_PROFILE(matern32, 1 + a, a, a / (1 + a))
SURRO_PROFILE(matern52, 1 + a * (1 + a * (1.0 / 3)), a, (1 + a) * a / (3 + a * (3 + a)))
SURRO_PROFILE(tabulated, 1, matern_exponent((const matern_profile *)p, a),
              matern_decay((const matern_profile *)p, a))

SURRO_BOTH_FORMS(matern12, 1);
SURRO_BOTH_FORMS(matern32, 1.7320508075688772); /* the root of 2 nu */
SURRO_BOTH_FORMS(matern52, 2.2360679774997898);
SURRO_BOTH_FORMS(tabulated, 1);

static const struct {
    double nu;
    const surro_profile_kernel *product, *radial;
} closed_forms[] = {
    {0.5, &matern12_product, &matern12_radial},
    {1.5, &matern32_product, &matern32_radial},
    {2.5, &matern52_product, &matern52_radial},
};

static surro_status init_matern(surro_context *ctx, surro_kernel *kernel)
{
    const double nu = surro_get_number(kernel->base.options, "nu");
    for (size_t i = 0; i < sizeof closed_forms / sizeof *closed_forms; i++)
        if (nu == closed_forms[i].nu)
            return surro_stationary_init(ctx, kernel, closed_forms[i].product,
                                         closed_forms[i].radial);
    matern_profile *profile = SURRO_NEW(kernel->base.pool, matern_profile, 1);
    SURRO_TRY(surro_stationary_init(ctx, kernel, &tabulated_product, &tabulated_radial));
    tabulate_matern(profile, nu);
    ((profile_state *)kernel->base.state)->shape = (const double *)profile;
    return SURRO_OK;
}

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                            const surro_pairs *pairs, const char **name)
{
    const profile_state *state = kernel->base.state;
    surro_profile_kernel form = *state->loops;
    if (state->loops == &tabulated_product || state->loops == &tabulated_radial) {
        surro_lines call = {0};
        surro_source_print(source, &call, "%s(a)",
                           write_matern_exponent(source, (const matern_profile *)state->shape));
        form.exponent = call.text;
    }
    return write_profile(ctx, source, &(profile_state){&form}, pairs, name);
}

static const surro_kernel_table matern_table = SURRO_PROFILE_KERNEL_TABLE(init_matern, write_c);
SURRO_PROFILE_TABLE(matern12, &matern12_radial);

static const surro_option matern_options[] = {
    {"nu", SURRO_OPTION_TUNABLE, "2.5", "[0.001, inf)",
     "the smoothness; 0.5, 1.5 and 2.5 are the fastest"},
    SURRO_FORM_OPTION,
    {0},
};
static const surro_option exponential_options[] = {SURRO_FORM_OPTION, {0}};

static const surro_method methods[] = {
    {SURRO_KERNEL, "matern", "the Matérn correlation, for outputs of finite smoothness",
     matern_options, .kernel = &matern_table,
     .examples = "[{\"nu\": 1.5}, {\"nu\": 2.5}, {\"nu\": 1}, {\"form\": \"radial\"},"
                 " {\"nu\": 1.8, \"form\": \"radial\"}]"},
    {SURRO_KERNEL, "exponential", "exp(-|h| / length), for rough outputs", exponential_options,
     .kernel = &matern12_table, .examples = "[{}, {\"form\": \"radial\"}]"},
};

SURRO_PLUGIN(methods);
