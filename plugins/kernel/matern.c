/* The Matérn kernels with a closed form: Schöbi et al. (29), (32) and (33). */
#include "numerics/product_kernel.h"

#include <surro/plugin.h>

static inline double matern12_factor(double a)
{
    (void)a;
    return 1;
}

static inline double matern12_exponent(double a)
{
    return a;
}

static inline double matern32_factor(double a)
{
    return 1 + a;
}

static inline double matern32_decay(double a)
{
    return a / (1 + a);
}

static inline double matern52_factor(double a)
{
    return 1 + a * (1 + a * (1.0 / 3));
}

static inline double matern52_decay(double a)
{
    return a * (1 + a) / (3 + a * (3 + a));
}

#define matern12_decay matern12_factor
#define matern32_exponent matern12_exponent
#define matern52_exponent matern12_exponent

PRODUCT_KERNEL(matern12, 1);
PRODUCT_KERNEL(matern32, 1.7320508075688772); /* the root of 2 nu */
PRODUCT_KERNEL(matern52, 2.2360679774997898);

static surro_status init(surro_context *ctx, surro_kernel *kernel)
{
    const double nu = surro_get_number(kernel->base.options, "nu");
    if (nu != 0.5 && nu != 1.5 && nu != 2.5)
        return SURRO_FAIL(ctx, SURRO_INVALID, "nu must be 0.5, 1.5 or 2.5, not %g", nu);
    use_product_kernel(kernel, nu == 2.5 ? &matern52 : nu == 1.5 ? &matern32 : &matern12);
    return SURRO_OK;
}

static const surro_kernel_table matern_table = PRODUCT_KERNEL_TABLE(init);
static const surro_kernel_table exponential_table = PRODUCT_KERNEL_TABLE(init_product_kernel);

static const surro_option options[] = {
    {"nu", SURRO_OPTION_NUMBER, "2.5", "[0.5, 2.5]", "the smoothness: 0.5, 1.5 or 2.5"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_KERNEL, "matern", "the product of Matérn correlations, for outputs of finite smoothness",
     options, .kernel = &matern_table, .examples = "[{\"nu\": 1.5}, {\"nu\": 2.5}]"},
    {SURRO_KERNEL, "exponential", "exp(-sum |h| / length), for rough outputs",
     .kernel = &exponential_table, .data = &matern12},
};

SURRO_PLUGIN(methods);
