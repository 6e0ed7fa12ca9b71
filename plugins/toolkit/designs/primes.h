#ifndef DESIGNS_PRIMES_H
#define DESIGNS_PRIMES_H

#include <stddef.h>

/* Of a number from 2 up. */
static inline size_t least_factor(size_t number)
{
    for (size_t factor = 2; factor * factor <= number; factor++)
        if (number % factor == 0) return factor;
    return number;
}

/* The least prime that is at least `number`. */
static inline size_t prime_from(size_t number)
{
    while (number < 2 || least_factor(number) != number) number++;
    return number;
}

#endif
