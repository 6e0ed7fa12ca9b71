#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <surro/pool.h>

/* The first name that equals an earlier one, or NULL. */
const char *repeated_name(const char *const *names, size_t count);

/* prefix1, prefix2, ... */
const char **numbered_names(surro_pool *pool, const char *prefix, size_t count);

#endif
