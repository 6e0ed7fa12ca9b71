/* The start of a table: its separator, what stands above the rows, and the names. */
#ifndef FILES_LAYOUT_H
#define FILES_LAYOUT_H

#include "files/cells.h"

typedef struct layout {
    row_reader rows; /* before the first run, with room for `width` cells */
    size_t width;
    bool has_header;
    const char **names; /* x1, x2, ... without a header; "" for a column that it does not name */
    const char **units; /* NULL without a row of them */
} layout;

/* From the first piece of the text, which `is_whole` or else may end anywhere. `separator` and
 * `decimal` are 0 unless the user has given them. */
surro_status find_layout(surro_context *ctx, surro_pool *pool, const char *text, bool is_whole,
                         char separator, char decimal, layout *table);

#endif
