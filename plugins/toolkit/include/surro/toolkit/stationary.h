/* A stationary kernel from its formula, with vectorised loops, gradients and export. Its profile is
 *
 *     k(a) = factor(a) exp(-exponent(a)),    decay(a) = -k'(a) / k(a).
 *
 * With a_k = |x_k - x'_k| / length_k, the product form is the product of the k(a_k), and the radial
 * form is k(|a|). Either way a pair of points costs one exp, whatever the inputs. */
#ifndef SURRO_TOOLKIT_STATIONARY_H
#define SURRO_TOOLKIT_STATIONARY_H

#include <surro/toolkit/detail/stationary_loops.h>

/* Defines the surro_kernel_table name_table. The expressions are in the distance `a` and in p[0],
 * p[1], ..., the method's options that are one number, in their order; 0 if absent. The first two
 * are exported as they are written, so they may use only <math.h>. Arithmetic, sqrt and log are
 * vectorised. */
#define SURRO_STATIONARY_KERNEL(name, factor, exponent, decay)                                     \
    SURRO_PROFILE(name, factor, exponent, decay)                                                   \
    SURRO_BOTH_FORMS(name, 1);                                                                     \
    SURRO_PROFILE_TABLE(name, &name##_radial)

/* The option that chooses the form. Without it, a kernel has the product form. */
// clang-format off
#define SURRO_FORM_OPTION \
    {"form", SURRO_OPTION_CHOICE, "product", "product|radial", "multiplies a correlation for each input, or takes one of the whole distance"}
// clang-format on

#endif
