/* The triangle of Schöbi et al. (28). It has no radial form: that is not positive definite. */
#include "kernels/stationary.h"

#include <surro/plugin.h>

PROFILE(triangle, 1 - (a < 1 ? a : 1), 0, a < 1 ? 1 / (1 - a) : 0)
PRODUCT_FORM(triangle, 1);

static const surro_kernel_table table = PROFILE_KERNEL_TABLE(init_profile_kernel, profile_write_c);

static const surro_method methods[] = {
    {SURRO_KERNEL, "linear", "the product of max(0, 1 - |h| / length), which ends at the length",
     .kernel = &table, .data = &triangle_product},
};

SURRO_PLUGIN(methods);
