/* With the 1/2 that makes it the limit of the Matérn kernels at the same length. The length of
 * Schöbi et al. (30) and Kersaudy et al. (8) is sqrt(2) times this one. */
#include "numerics/product_kernel.h"

#include <surro/plugin.h>

static inline double gaussian_factor(double a)
{
    (void)a;
    return 1;
}

static inline double gaussian_exponent(double a)
{
    return a * a;
}

static inline double gaussian_decay(double a)
{
    return 2 * a;
}

PRODUCT_KERNEL(gaussian, M_SQRT1_2);

static const surro_kernel_table table = PRODUCT_KERNEL_TABLE(init_product_kernel);

static const surro_method methods[] = {
    {SURRO_KERNEL, "gaussian", "exp(-sum (h / length)^2 / 2), for very smooth outputs",
     .kernel = &table, .data = &gaussian},
};

SURRO_PLUGIN(methods);
