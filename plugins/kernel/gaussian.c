/* With the 1/2 that makes it the limit of the Matérn kernels at the same length. The length of
 * Schöbi et al. (30) and Kersaudy et al. (8) is sqrt(2) times this one. */
#include "kernels/stationary.h"

#include <surro/plugin.h>

PROFILE(gaussian, 1, (a * a), 2 * a)
PRODUCT_FORM(gaussian, M_SQRT1_2); /* which is its radial form too */

static const surro_kernel_table table = PROFILE_KERNEL_TABLE(init_profile_kernel, profile_write_c);

static const surro_option options[] = {KERNEL_FORM_OPTION, {0}};

static const surro_method methods[] = {
    {SURRO_KERNEL, "gaussian", "exp(-sum (h / length)^2 / 2), for very smooth outputs", options,
     .kernel = &table, .data = &gaussian_product},
};

SURRO_PLUGIN(methods);
