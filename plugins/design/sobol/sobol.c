/* The Sobol' sequence, from the origin on. */
#include "designs/sequence.h"

enum { HIGHEST_DEGREE = 13 };

typedef struct generator {
    uint16_t polynomial; /* primitive over GF(2), with all its bits */
    uint16_t initial[HIGHEST_DEGREE];
} generator;

static const generator generators[] = {
#include "joe_kuo.inc"
};

/* The first digit is the highest bit. */
static void direction_numbers(const generator *source, uint32_t *v)
{
    int degree = 0;
    while (source->polynomial >> (degree + 1)) degree++;
    for (int j = 0; j < BITS; j++) {
        if (degree == 0 || j < degree) {
            v[j] = (uint32_t)(degree ? source->initial[j] : 1) << (BITS - 1 - j);
            continue;
        }
        v[j] = v[j - degree] >> degree;
        for (int i = 1; i <= degree; i++)
            if (source->polynomial >> (degree - i) & 1) v[j] ^= v[j - i];
    }
}

static surro_status fill(surro_context *ctx, size_t input, size_t inputs, const stretch *points)
{
    (void)ctx, (void)inputs;
    uint32_t directions[BITS];
    direction_numbers(&generators[input - 1], directions);
    fill_binary(directions, points);
    return SURRO_OK;
}

static const sequence sobol = {sizeof generators / sizeof *generators, count_inputs, fill};

static const surro_method methods[] = {
    {SURRO_DESIGN, "sobol", "the Sobol' sequence; most even when n is a power of 2",
     sequence_options, .design = &sequence_table, .examples = SEQUENCE_EXAMPLES, .data = &sobol},
};

SURRO_PLUGIN(methods);
