/* Splitting delimited text into rows of cells. */
#ifndef FILES_CELLS_H
#define FILES_CELLS_H

#include <surro/pool.h>

/* Points into the text, without its quotes or the blanks around it. */
typedef struct cell {
    const char *text;
    size_t length;
    bool quoted;
} cell;

/* A spreadsheet takes a cell that starts with one of these for a formula. */
#define FORMULA_STARTS "=+-@\t\r"

/* As a separator: any run of blanks; two blanks or more, or a tab; none at all. */
enum { BLANKS = ' ', WIDE_BLANKS = 1, ONE_COLUMN = 2 };

typedef struct row_reader {
    const char *at;
    char separator;
    size_t next_line;
    const char *comments[2]; /* the last one passed and the one before, after their marks */
    size_t hidden_run; /* the line of the first comment that looks like a run, such as #1,2.5 */

    /* The row last read. */
    size_t line;
    size_t empty_line; /* of the last row just above it that has all its cells, but empty; or 0 */
    size_t count;      /* cells */
    size_t filled;     /* cells up to the last one that is not empty; 0 at the end of the text */
    const char *fault; /* what is wrong with its quotes, or NULL */
    cell *cells;       /* the first `capacity` of them */
    size_t capacity;
} row_reader;

/* Skips comment lines and rows with nothing in them. */
void read_row(row_reader *reader);

/* The cell as UTF-8, with doubled quotes made single. */
char *cell_text(surro_pool *pool, const cell *from);

#endif
