/* Numerics for plugins: all of surro/plugin.h, and the library surro-toolkit, which brings its own
 * BLAS, LAPACK and NLopt. Its calls follow the rules of the core's: they take a context if they can
 * fail or take long, stop when the user cancels, and give the same result on any number of threads.
 */
#ifndef SURRO_TOOLKIT_H
#define SURRO_TOOLKIT_H

#include <surro/plugin.h>
#include <surro/toolkit/linalg.h>
#include <surro/toolkit/minimise.h>
#include <surro/toolkit/polynomials.h>
#include <surro/toolkit/special.h>
#include <surro/toolkit/stationary.h>

#endif
