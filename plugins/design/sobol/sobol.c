/* The Sobol' sequence, from the origin on, in Gray-code order. Scrambling is Matoušek's: a random
 * lower-triangular matrix on the digits, then a digital shift. It keeps the net property. */
#include <surro/plugin.h>

enum { BITS = 32, HIGHEST_DEGREE = 13 };

typedef struct generator {
    uint16_t polynomial; /* primitive over GF(2), with all its bits */
    uint16_t initial[HIGHEST_DEGREE];
} generator;

static const generator generators[] = {
#include "joe_kuo.inc"
};

enum { MOST_INPUTS = sizeof generators / sizeof *generators };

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

static void fill_input(const surro_design *design, size_t k, uint32_t first, double *u, size_t n)
{
    const bool scrambled = surro_boolean(surro_get(design->base.options, "scramble"));
    surro_random random = surro_random_stream(design->seed, k); /* the same when it is extended */
    uint32_t v[BITS], point = 0;
    direction_numbers(&generators[k], v);
    if (scrambled) {
        scramble(&random, v);
        point = (uint32_t)surro_random_bits(&random);
    }
    for (int j = 0; j < BITS; j++) point ^= (first ^ first >> 1) >> j & 1 ? v[j] : 0;
    for (size_t i = 0; i < n; i++) {
        u[i] = (point + (scrambled ? 0.5 : 0)) * 0x1p-32;
        point ^= v[__builtin_ctz(first + (uint32_t)i + 1)];
    }
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    const size_t first = surro_get_size(design->base.options, "skip", 0) + design->existing.rows;
    if (unit->columns > MOST_INPUTS)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "%zu inputs are more than its %d; use 'lhs'",
                          unit->columns, MOST_INPUTS);
    if (first + unit->rows >= UINT32_MAX)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the sequence ends after 2^32 points");
    for (size_t k = 0; k < unit->columns; k++)
        fill_input(design, k, (uint32_t)first, surro_column(unit, k), unit->rows);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"scramble", SURRO_OPTION_BOOLEAN, "true", NULL, "randomises the digits, by the seed"},
    {"skip", SURRO_OPTION_INTEGER, "0", "[0, 1e9]", "points to leave out; the first is the origin"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "sobol", "the Sobol' sequence; most even when n is a power of 2", options,
     .design = &table, .examples = "[{}, {\"scramble\": false}]"},
};

SURRO_PLUGIN(methods);
