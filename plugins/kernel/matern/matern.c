/* The Matérn kernels: Schöbi et al. (31), and its closed forms (29), (32) and (33). */
#include "any_order.h"
#include "kernels/stationary.h"

#include <string.h>
#include <surro/plugin.h>

PROFILE(matern12, 1, a, 1)
PROFILE(matern32, 1 + a, a, a / (1 + a))
PROFILE(matern52, 1 + a * (1 + a * (1.0 / 3)), a, (1 + a) * a / (3 + a * (3 + a)))
PROFILE(tabulated, 1, matern_exponent(shape, a), matern_decay(shape, a))

BOTH_FORMS(matern12, 1);
BOTH_FORMS(matern32, 1.7320508075688772); /* the root of 2 nu */
BOTH_FORMS(matern52, 2.2360679774997898);
BOTH_FORMS(tabulated, 1);

static const struct {
    double nu;
    const profile_kernel *product, *radial;
} closed_forms[] = {
    {0.5, &matern12_product, &matern12_radial},
    {1.5, &matern32_product, &matern32_radial},
    {2.5, &matern52_product, &matern52_radial},
};

static surro_status use_order(surro_context *ctx, surro_kernel *kernel, double nu)
{
    const bool radial = strcmp(surro_text(surro_get(kernel->base.options, "form")), "radial") == 0;
    for (size_t i = 0; i < sizeof closed_forms / sizeof *closed_forms; i++)
        if (nu == closed_forms[i].nu)
            return use_profile_kernel(
                ctx, kernel, radial ? closed_forms[i].radial : closed_forms[i].product, NULL);
    matern_profile *profile = SURRO_NEW(kernel->base.pool, matern_profile, 1);
    SURRO_TRY(surro_allocated(ctx, kernel->base.pool));
    tabulate_matern(profile, nu);
    return use_profile_kernel(ctx, kernel, radial ? &tabulated_radial : &tabulated_product,
                              profile);
}

static surro_status init_matern(surro_context *ctx, surro_kernel *kernel)
{
    return use_order(ctx, kernel, surro_get_number(kernel->base.options, "nu"));
}

static surro_status init_exponential(surro_context *ctx, surro_kernel *kernel)
{
    return use_order(ctx, kernel, 0.5);
}

static surro_status write_c(surro_context *ctx, surro_source *source, const surro_kernel *kernel,
                            const surro_pairs *pairs, const char **name)
{
    const profile_state *state = kernel->base.state;
    profile_kernel form = *state->loops;
    if (state->shape) {
        surro_lines call = {0};
        surro_source_print(source, &call, "%s(a)", write_matern_exponent(source, state->shape));
        form.exponent = call.text;
    }
    return write_profile(ctx, source, &form, pairs, name);
}

static const surro_kernel_table matern_table = PROFILE_KERNEL_TABLE(init_matern, write_c);
static const surro_kernel_table exponential_table =
    PROFILE_KERNEL_TABLE(init_exponential, profile_write_c);

static const surro_option matern_options[] = {
    {"nu", SURRO_OPTION_NUMBER, "2.5", "[0.001, inf)",
     "the smoothness; 0.5, 1.5 and 2.5 are the fastest"},
    KERNEL_FORM_OPTION,
    {0},
};
static const surro_option exponential_options[] = {KERNEL_FORM_OPTION, {0}};

static const surro_method methods[] = {
    {SURRO_KERNEL, "matern", "the Matérn correlation, for outputs of finite smoothness",
     matern_options, .kernel = &matern_table,
     .examples = "[{\"nu\": 1.5}, {\"nu\": 2.5}, {\"nu\": 1}, {\"form\": \"radial\"},"
                 " {\"nu\": 1.8, \"form\": \"radial\"}]"},
    {SURRO_KERNEL, "exponential", "exp(-|h| / length), for rough outputs", exponential_options,
     .kernel = &exponential_table, .examples = "[{}, {\"form\": \"radial\"}]"},
};

SURRO_PLUGIN(methods);
