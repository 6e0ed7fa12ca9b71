/* Tables of numbers as text files. docs/files.md lists the forms that are read. */
#ifndef SURRO_TABLE_H
#define SURRO_TABLE_H

#include <stdio.h>
#include <surro/matrix.h>
#include <surro/value.h>

typedef struct surro_table {
    surro_matrix matrix; /* NaN where a cell is empty */
    const size_t *lines; /* the line of the file that each row came from */
    bool has_header;     /* if not, the names are x1, x2, ... by place in the file, or NULL if the
                            options name no column */
} surro_table;

/* A column of text, or one that only numbers the runs, is left out with a note. `options` is NULL,
 * or a map. Its lists of names match in any letter case, and the columns then have their spelling.
 *   ignore      leave these out
 *   only        leave out all others, if the table has a header
 *   keep        these are data, even if they look like numbers of runs
 *   labels      these name groups: a word becomes a whole number from 2^52 on, the same for the
 * same word missing     texts that stand for a missing value; a number does so however it is
 * written, but only in the columns that `keep` or `only` lists last, by `missing_in` needs with
 * this count of other columns, one that goes 1, 2, 3, ... numbers the runs, whatever its name
 *   separator   a character, "tab" or "space"; decimal, "." or ","; encoding, a name of iconv's */
surro_status surro_table_read(surro_context *ctx, surro_pool *pool, const char *path,
                              const surro_value *options, surro_table *table);
/* The same from an open stream, which messages call `name`. */
surro_status surro_table_scan(surro_context *ctx, surro_pool *pool, FILE *stream, const char *name,
                              const surro_value *options, surro_table *table);

/* What a row of units under the header says of column j, or "". The table is as it was read. */
const char *surro_table_unit(const surro_table *table, size_t j);

/* CSV whose numbers read back to the same bits. The file is replaced only once it is whole. */
surro_status surro_table_write(surro_context *ctx, const char *path, const surro_matrix *m);
surro_status surro_table_print(surro_context *ctx, FILE *stream, const surro_matrix *m);

/* Any other bytes, replaced as safely. */
surro_status surro_replace_file(surro_context *ctx, const char *path, const char *bytes,
                                size_t length);

#endif
