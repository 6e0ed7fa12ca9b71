/* Schöbi et al. (27). With it, Kriging is least squares on the trend, except at the runs. */
#include "kernels/stationary.h"

#include <surro/plugin.h>

SURRO_PROFILE(dirac, a == 0 ? 1.0 : 0.0, 0, 0)
SURRO_PRODUCT_FORM(dirac, 1);

SURRO_PROFILE_TABLE(dirac, NULL);

static const surro_method methods[] = {
    {SURRO_KERNEL, "dirac", "no correlation between distinct points, whatever the lengths",
     .kernel = &dirac_table},
};

SURRO_PLUGIN(methods);
