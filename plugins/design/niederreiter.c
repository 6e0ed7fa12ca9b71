/* Niederreiter's sequence in base 2. Each input has the next irreducible polynomial p over GF(2),
 * held as the bits of a number. It is a (t, d)-sequence, with t the sum of the degrees less d. */
#include "designs/sequence.h"

static int degree_of(size_t polynomial)
{
    return 63 - __builtin_clzll(polynomial);
}

static bool divides(size_t divisor, size_t polynomial)
{
    while (polynomial && degree_of(polynomial) >= degree_of(divisor))
        polynomial ^= divisor << (degree_of(polynomial) - degree_of(divisor));
    return polynomial == 0;
}

static bool is_irreducible(size_t polynomial)
{
    for (size_t divisor = 2; 2 * degree_of(divisor) <= degree_of(polynomial); divisor++)
        if (divides(divisor, polynomial)) return false;
    return polynomial > 1;
}

static size_t next_irreducible(size_t polynomial)
{
    do polynomial++;
    while (!is_irreducible(polynomial));
    return polynomial;
}

/* Divides a series in 1/x by p, in place. Both are scaled to start with the term 1. */
static void divide_series(bool *series, size_t polynomial)
{
    const int degree = degree_of(polynomial);
    for (int c = 1; c < BITS; c++)
        for (int i = 1; i <= degree && i <= c; i++)
            series[c] ^= series[c - i] && polynomial >> (degree - i) & 1;
}

/* With e the degree of p, row q e + u of the matrix is the series of x^(e - 1 - u) / p^(q + 1).
 * Falling powers of x make it triangular, so that each input alone is as even as can be. */
static surro_status fill(surro_context *ctx, size_t polynomial, size_t inputs,
                         const stretch *points)
{
    (void)ctx, (void)inputs;
    bool series[BITS] = {true};
    uint32_t directions[BITS] = {0};
    for (int r = 0; r < BITS; r++) {
        if (r % degree_of(polynomial) == 0) divide_series(series, polynomial);
        for (int c = r; c < BITS; c++) directions[c] |= (uint32_t)series[c - r] << (BITS - 1 - r);
    }
    fill_binary(directions, points);
    return SURRO_OK;
}

static const sequence niederreiter = {1000, next_irreducible, fill};

static const surro_method methods[] = {
    {SURRO_DESIGN, "niederreiter", "Niederreiter's sequence; most even when n is a power of 2",
     sequence_options, .design = &sequence_table, .examples = SEQUENCE_EXAMPLES,
     .data = &niederreiter},
};

SURRO_PLUGIN(methods);
