/* The start of a table: its separator, its width and its names. */
#ifndef FILES_HEADER_H
#define FILES_HEADER_H

#include "files/cells.h"

typedef struct layout {
    row_reader rows; /* at the first row of numbers */
    size_t width;
    bool has_header;
    const char **names; /* x1, x2, ... without a header */

    /* Found later, from the options and the rows. */
    size_t *kept, kept_count;
    size_t height;
    char decimal;
} layout;

surro_status read_header(surro_context *ctx, surro_pool *pool, const char *text, layout *table);

#endif
