/* A design that another method makes for its own use. */
#ifndef DESIGNS_SEEDED_H
#define DESIGNS_SEEDED_H

#include <surro/design.h>

/* Makes n points by the named method, in the inputs' units. The seed must be under 2^53. */
static inline surro_status seeded_design(surro_context *ctx, surro_pool *pool, const char *method,
                                         size_t n, uint64_t seed, const surro_inputs *inputs,
                                         surro_matrix *x)
{
    surro_value *spec = surro_new_map(pool);
    surro_put_text(spec, "method", "%s", method);
    surro_put_number(spec, "n", (double)n);
    surro_put_number(spec, "seed", (double)seed);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_make_design(ctx, pool, spec, inputs, NULL, NULL, x);
}

#endif
