#ifndef MODELS_LONG_TAIL_H
#define MODELS_LONG_TAIL_H

#include <surro/plugin/distribution.h>

/* Unbounded, or with a bound so far out that runs seldom come near it. */
static inline bool has_long_tail(const surro_distribution *law)
{
    return law->upper - law->mean > 3 * law->sd || law->mean - law->lower > 3 * law->sd;
}

#endif
