/* With the 1/2 that makes it the limit of the Matérn kernels at the same length. The length of
 * Schöbi et al. (30) and Kersaudy et al. (8) is sqrt(2) times this one. */
#include "kernels/stationary.h"

#include <surro/plugin.h>

SURRO_PROFILE(gaussian, 1, (a * a), 2 * a)
SURRO_PRODUCT_FORM(gaussian, M_SQRT1_2); /* which is its radial form too */

SURRO_PROFILE_TABLE(gaussian, NULL);

static const surro_option options[] = {SURRO_FORM_OPTION, {0}};

static const surro_method methods[] = {
    {SURRO_KERNEL, "gaussian", "exp(-sum (h / length)^2 / 2), for very smooth outputs", options,
     .kernel = &gaussian_table},
};

SURRO_PLUGIN(methods);
