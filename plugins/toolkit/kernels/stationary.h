/* For a stationary kernel whose profile is more than a formula. */
#ifndef KERNELS_STATIONARY_H
#define KERNELS_STATIONARY_H

#include <surro/toolkit/stationary.h>

typedef struct profile_state {
    const surro_profile_kernel *loops;
    const double *shape;
    size_t option_count; /* of the numbers in `shape` that exported C needs */
} profile_state;

/* As surro_profile_write_c, with other expressions or loops than the kernel has. */
surro_status write_profile(surro_context *ctx, surro_source *source, const profile_state *state,
                           const surro_pairs *pairs, const char **name);

#endif
