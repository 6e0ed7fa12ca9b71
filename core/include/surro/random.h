/* Seeded random streams (xoshiro256**). Give each task a stream of its own, and the result does
 * not depend on the number of threads. */
#ifndef SURRO_RANDOM_H
#define SURRO_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct surro_random {
    uint64_t state[4];
} surro_random;

/* Each pair of seed and stream number starts an unrelated sequence. */
surro_random surro_random_stream(uint64_t seed, uint64_t stream);

uint64_t surro_random_bits(surro_random *random);
/* Strictly between 0 and 1. */
double surro_random_uniform(surro_random *random);
double surro_random_normal(surro_random *random);
/* Uniform on 0 .. count - 1; count must be positive. */
size_t surro_random_below(surro_random *random, size_t count);
/* Fills `order` with 0 .. count - 1 in random order. */
void surro_random_permutation(surro_random *random, size_t *order, size_t count);

#endif
