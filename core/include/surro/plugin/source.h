/* Writing a model as C99 that needs only <math.h>. Each method's optional slot `write_c` adds one
 * static function of its kind's shape, and the data and helpers behind it.
 *
 * All that a slot defines must be used, have a name from here, and hold no state. The calls that
 * add text cannot fail: the core checks the source's pool once. */
#ifndef SURRO_PLUGIN_SOURCE_H
#define SURRO_PLUGIN_SOURCE_H

#include <surro/pool.h>

typedef struct surro_source surro_source;

/* A new name for something static, made from a word such as "kernel". It lives with the source. */
const char *surro_source_name(surro_source *source, const char *stem);

/* Adds code at file scope. Numbers are written as in the C locale; give doubles "%.17g". */
void surro_source_print(surro_source *source, const char *format, ...) SURRO_PRINTF(2, 3);

/* These add a constant array, unless an equal one is there, and give its name. */
const char *surro_source_doubles(surro_source *source, const char *stem, const double *values,
                                 size_t count);
const char *surro_source_sizes(surro_source *source, const char *stem, const size_t *values,
                               size_t count);

/* Adds a function that several methods may need, once, and gives its name. In `code`, @ stands for
 * that. */
const char *surro_source_helper(surro_source *source, const char *stem, const char *code);

#endif
