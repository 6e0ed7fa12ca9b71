/* For a law that lies between its options `min` and `max`. */
#ifndef SPECIAL_RANGE_ENDS_H
#define SPECIAL_RANGE_ENDS_H

#include <surro/plugin/distribution.h>

/* Sets the support, or fails if it is empty. */
static inline surro_status read_ends(surro_context *ctx, surro_distribution *law)
{
    law->lower = surro_get_number(law->base.options, "min");
    law->upper = surro_get_number(law->base.options, "max");
    if (law->lower < law->upper) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "min (%g) must be less than max (%g)", law->lower,
                      law->upper);
}

#endif
