/* The generators are xoshiro256** and SplitMix64, as published by Blackman and Vigna. */
#include <math.h>
#include <surro/random.h>

static uint64_t split_mix(uint64_t *counter)
{
    uint64_t z = *counter += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

static uint64_t rotate(uint64_t bits, int by)
{
    return bits << by | bits >> (64 - by);
}

surro_random surro_random_stream(uint64_t seed, uint64_t stream)
{
    uint64_t mixed = split_mix(&seed) ^ stream;
    uint64_t counter = split_mix(&mixed);
    surro_random random;
    for (size_t i = 0; i < 4; i++) random.state[i] = split_mix(&counter);
    return random;
}

uint64_t surro_random_bits(surro_random *random)
{
    uint64_t *s = random->state;
    const uint64_t bits = rotate(s[1] * 5, 7) * 9, shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 45);
    return bits;
}

double surro_random_uniform(surro_random *random)
{
    return ((double)(surro_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

double surro_random_normal(surro_random *random)
{
    const double radius = sqrt(-2 * log(surro_random_uniform(random)));
    return radius * cos(2 * M_PI * surro_random_uniform(random));
}

size_t surro_random_below(surro_random *random, size_t count)
{
    const uint64_t biased = (0 - (uint64_t)count) % count; /* 2^64 mod count */
    uint64_t bits = surro_random_bits(random);
    while (bits < biased) bits = surro_random_bits(random);
    return bits % count;
}

void surro_random_permutation(surro_random *random, size_t *order, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const size_t j = surro_random_below(random, i + 1);
        order[i] = j < i ? order[j] : i;
        order[j] = i;
    }
}
