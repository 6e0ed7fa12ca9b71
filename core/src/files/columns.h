/* Which columns of a table are read, and which turn out not to be data. */
#ifndef FILES_COLUMNS_H
#define FILES_COLUMNS_H

#include "files/layout.h"

#include <surro/value.h>

typedef struct column {
    size_t place; /* in the file */
    const char *name;
    bool is_asked_for, is_label;

    /* From its cells. */
    size_t numbers, texts, adorned;
    const char *first_text;
    size_t first_text_line;
} column;

/* Those that the options `ignore` and `only` leave. One that is asked for in another letter case
 * takes that spelling. */
surro_status choose_columns(surro_context *ctx, surro_pool *pool, const surro_value *options,
                            const layout *table, column **columns, size_t *count);

/* Whether its values, one for each of `rows` runs, only number the runs. With `may_be_unnamed`,
 * 1, 2, 3, ... is enough, whatever it is called. */
surro_status numbers_the_runs(surro_context *ctx, const column *own, const double *values,
                              size_t rows, bool may_be_unnamed, bool *does);

#endif
