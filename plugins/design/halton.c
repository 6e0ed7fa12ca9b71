/* Halton's sequence: input k is the radical inverse of the point's number in the k-th prime base.
 */
#include "designs/primes.h"
#include "designs/sequence.h"

static size_t next_prime(size_t prime)
{
    return prime_from(prime + 1);
}

static surro_status fill(surro_context *ctx, size_t prime, size_t inputs, const stretch *points)
{
    (void)inputs;
    return fill_pascal(ctx, prime, 0, points);
}

static const sequence halton = {1000, next_prime, fill};

static const surro_method methods[] = {
    {SURRO_DESIGN, "halton", "Halton's sequence, with a prime base for each input; suits any n",
     sequence_options, .design = &sequence_table, .examples = SEQUENCE_EXAMPLES, .data = &halton},
};

SURRO_PLUGIN(methods);
