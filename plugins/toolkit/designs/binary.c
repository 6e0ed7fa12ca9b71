/* Sequences in base 2. Scrambling is Matoušek's: a random lower-triangular matrix on the digits,
 * then a digital shift. It keeps the net property. */
#include "designs/sequence.h"

/* Each digit flips, at random, some of the digits after it. */
static void scramble(surro_random *random, uint32_t *v)
{
    uint32_t effect[BITS];
    for (int bit = 0; bit < BITS; bit++)
        effect[bit] = 1U << bit | ((uint32_t)surro_random_bits(random) & ((1U << bit) - 1));
    for (int j = 0; j < BITS; j++) {
        uint32_t mixed = 0;
        for (int bit = 0; bit < BITS; bit++) mixed ^= v[j] >> bit & 1 ? effect[bit] : 0;
        v[j] = mixed;
    }
}

void fill_binary(uint32_t *directions, const stretch *points)
{
    const uint32_t first = points->first;
    uint32_t point = 0;
    if (points->scramble) {
        scramble(points->scramble, directions);
        point = (uint32_t)surro_random_bits(points->scramble);
    }
    for (int j = 0; j < BITS; j++) point ^= (first ^ first >> 1) >> j & 1 ? directions[j] : 0;
    for (size_t i = 0; i < points->count; i++) {
        points->u[i] = (point + (points->scramble ? 0.5 : 0)) * 0x1p-32;
        point ^= directions[__builtin_ctz(first + (uint32_t)i + 1)];
    }
}
