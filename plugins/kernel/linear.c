/* The triangle of Schöbi et al. (28). It has no radial form: that is not positive definite. */
#include "kernels/stationary.h"

#include <surro/plugin.h>

SURRO_PROFILE(triangle, 1 - (a < 1 ? a : 1), 0, a < 1 ? 1 / (1 - a) : 0)
SURRO_PRODUCT_FORM(triangle, 1);

SURRO_PROFILE_TABLE(triangle, NULL);

static const surro_method methods[] = {
    {SURRO_KERNEL, "linear", "the product of max(0, 1 - |h| / length), which ends at the length",
     .kernel = &triangle_table},
};

SURRO_PLUGIN(methods);
