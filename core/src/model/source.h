/* The inside of a source: the static definitions of an export, in order of need. */
#ifndef MODEL_SOURCE_H
#define MODEL_SOURCE_H

#include <surro/plugin/source.h>

/* Start from a pool and a prefix, and zeros. Use it in the C locale. */
struct surro_source {
    surro_pool *pool;
    const char *prefix; /* of every name */
    struct definition *first, *last;
    size_t count;
    const char *mistake; /* the first that a slot made in a blank, or NULL */
};

/* Adds the definitions to the lines, with an empty line after each. */
void print_definitions(surro_source *source, surro_lines *lines);

/* Adds a double as a C constant. */
void print_number(surro_source *source, surro_lines *lines, double number);

/* Fails if memory ran out, or a blank was wrong. */
surro_status check_source(surro_context *ctx, const surro_source *source);

#endif
