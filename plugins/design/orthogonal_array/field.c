#include "field.h"

#include "designs/primes.h"

bool is_prime_power(size_t number)
{
    const size_t prime = least_factor(number);
    while (number % prime == 0) number /= prime;
    return number == 1;
}

/* a + times b, where `times` is a whole number. */
static size_t add_multiple(const field *gf, size_t a, size_t times, size_t b)
{
    size_t sum = 0;
    for (size_t place = 1; place < gf->order; place *= gf->prime)
        sum += (a / place + times * (b / place)) % gf->prime * place;
    return sum;
}

/* Lists the powers of x when x^e is `overflow`, and says whether they are all the elements. */
static bool list_powers(const field *gf, size_t overflow)
{
    size_t power = 1, count = 0;
    do {
        gf->powers[count] = power;
        gf->logarithms[power] = count++;
        const size_t shifted = power * gf->prime;
        power = add_multiple(gf, shifted % gf->order, shifted / gf->order, overflow);
    } while (power != 1 && count < gf->order - 1);
    return power == 1 && count == gf->order - 1;
}

surro_status make_field(surro_context *ctx, surro_pool *pool, size_t order, field *made)
{
    *made = (field){order, least_factor(order), SURRO_NEW(pool, size_t, order),
                    SURRO_NEW(pool, size_t, order)};
    SURRO_TRY(surro_allocated(ctx, pool));
    size_t overflow = 1;
    while (!list_powers(made, overflow)) overflow++; /* every field has a primitive polynomial */
    return SURRO_OK;
}

static size_t multiply(const field *gf, size_t a, size_t b)
{
    return a && b ? gf->powers[(gf->logarithms[a] + gf->logarithms[b]) % (gf->order - 1)] : 0;
}

size_t field_dot(const field *gf, size_t a, size_t b)
{
    size_t sum = 0;
    for (; a && b; a /= gf->order, b /= gf->order)
        sum = add_multiple(gf, sum, 1, multiply(gf, a % gf->order, b % gf->order));
    return sum;
}
