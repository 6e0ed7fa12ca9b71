/* Faure's sequence, a (0, d)-sequence in the least prime base from d up. The matrices of the inputs
 * are the powers 0, 1, 2, ... of Pascal's. */
#include "designs/primes.h"
#include "designs/sequence.h"

static surro_status fill(surro_context *ctx, size_t input, size_t inputs, const stretch *points)
{
    return fill_pascal(ctx, prime_from(inputs), input - 1, points);
}

static const sequence faure = {1000, count_inputs, fill};

static const surro_method methods[] = {
    {SURRO_DESIGN, "faure",
     "Faure's sequence; most even when n is a power of the first prime from d inputs up",
     sequence_options, .design = &sequence_table, .examples = SEQUENCE_EXAMPLES, .data = &faure},
};

SURRO_PLUGIN(methods);
