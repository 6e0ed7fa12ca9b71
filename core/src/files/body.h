/* The rows of a table, from text to numbers in one pass. */
#ifndef FILES_BODY_H
#define FILES_BODY_H

#include "files/columns.h"
#include "files/stream.h"

#include <surro/matrix.h>

/* Makes in `pool` a matrix of the columns, with NaN for text, and the line of each row. It counts
 * what each column holds, and refuses one that mixes numbers and text. `missing` is the
 * option of that name. */
surro_status read_body(surro_context *ctx, surro_pool *pool, text_stream *stream,
                       const layout *table, char decimal, const surro_value *missing,
                       column *columns, size_t count, surro_matrix *numbers, size_t **lines);

/* The error for a column's first text. */
surro_status refuse_text(surro_context *ctx, const column *own);

#endif
