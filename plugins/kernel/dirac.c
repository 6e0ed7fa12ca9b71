/* Schöbi et al. (27). With it, Kriging is least squares on the trend, except at the runs. */
#include "kernels/stationary.h"

#include <surro/plugin.h>

PROFILE(dirac, a == 0 ? 1.0 : 0.0, 0, 0)
PRODUCT_FORM(dirac, 1);

static const surro_kernel_table table = PROFILE_KERNEL_TABLE(init_profile_kernel, profile_write_c);

static const surro_method methods[] = {
    {SURRO_KERNEL, "dirac", "no correlation between distinct points, whatever the lengths",
     .kernel = &table, .data = &dirac_product},
};

SURRO_PLUGIN(methods);
