/* The finite field GF(p^e). An element is a number whose digits in base p are the coefficients of a
 * polynomial in x. */
#ifndef ORTHOGONAL_ARRAY_FIELD_H
#define ORTHOGONAL_ARRAY_FIELD_H

#include <surro/pool.h>

typedef struct field {
    size_t order, prime;
    size_t *powers, *logarithms; /* of x, which generates every element but 0 */
} field;

bool is_prime_power(size_t number);

/* `order` must be a prime power. */
surro_status make_field(surro_context *ctx, surro_pool *pool, size_t order, field *made);

/* The inner product of two vectors, each given as the digits of a number in base `order`. */
size_t field_dot(const field *gf, size_t a, size_t b);

#endif
