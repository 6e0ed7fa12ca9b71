/* Sets of multi-indices: each term is a product of basis functions of single inputs. */
#ifndef SURRO_PLUGIN_TERMS_H
#define SURRO_PLUGIN_TERMS_H

#include <stddef.h>
#include <stdint.h>

typedef struct surro_factor {
    uint32_t input, degree;
} surro_factor;

/* Term t has the factors start[t] .. start[t + 1] - 1, by rising input, each of degree 1 or more.
 * The constant has none. */
typedef struct surro_terms {
    size_t count;
    size_t *start;
    surro_factor *factors;
} surro_terms;

#endif
