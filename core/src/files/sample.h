/* The first rows of a table as one separator splits them, and the part that each plays. */
#ifndef FILES_SAMPLE_H
#define FILES_SAMPLE_H

#include "files/cells.h"

enum { MOST_COLUMNS = 100000, SAMPLED_ROWS = 120 };

typedef struct sampled_row {
    row_reader before; /* reads the row again */
    row_reader row;    /* with all its cells */
    bool *is_number;
    size_t numbers, words;
} sampled_row;

typedef struct sample {
    char separator;
    sampled_row rows[SAMPLED_ROWS + 1]; /* the one after the last has only `before` */
    size_t count;

    size_t first_run; /* rows before it are the header, with a title above and units below */
    const sampled_row *header;
    bool has_row_names; /* the header lacks the first column, as R writes it */
    size_t width;

    /* How well the separator fits. */
    size_t numeric_bytes, short_runs;
    bool splits_runs;
} sample;

surro_status take_sample(surro_context *ctx, surro_pool *pool, const char *text, bool is_whole,
                         char separator, char decimal, sample **taken);

/* Reads the next row with all its cells; it has none at the end of the text. */
surro_status sample_row(surro_context *ctx, surro_pool *pool, row_reader before, char decimal,
                        sampled_row *sampled);

/* Names, and no bare numbers; or several names and then numbers, as the times of a curve are. */
bool could_be_header(const sampled_row *sampled);

/* With `must_look_so`, most of its cells are known units. The unit 1 is the only number that it may
 * have. */
bool could_be_units(const sampled_row *sampled, bool must_look_so);

/* 0, 1, 2, ...: what pandas writes above columns that have no names; but it could as well be a run.
 */
bool counts_from_zero(const surro_context *ctx, const row_reader *row);

#endif
