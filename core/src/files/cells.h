/* Splitting delimited text into rows of cells, and reading a cell as a number. */
#ifndef FILES_CELLS_H
#define FILES_CELLS_H

#include <surro/pool.h>

/* Points into the text, without its quotes or the blanks around it. */
typedef struct cell {
    const char *text;
    size_t length;
    bool quoted;
} cell;

typedef struct row_reader {
    const char *at;
    char separator; /* a space stands for any run of blanks */
    size_t next_line;
    const char *comment; /* the last one passed, after its # */

    /* The row last read. */
    size_t line;
    size_t count;  /* cells */
    size_t filled; /* cells up to the last one that is not empty; 0 at the end of the text */
    cell *cells;   /* the first `capacity` of them */
    size_t capacity;
} row_reader;

/* Skips comment lines and rows with nothing in them. */
surro_status read_row(surro_context *ctx, row_reader *reader);

char find_separator(const char *text);

typedef enum cell_type { CELL_NUMBER, CELL_MISSING, CELL_TEXT } cell_type;

/* Takes `decimal` as the decimal mark, and Fortran's exponents. A missing value reads as NaN. */
cell_type read_number(const surro_context *ctx, const cell *from, char decimal, double *number);

/* With either decimal mark. */
bool is_number(const surro_context *ctx, const cell *from);

/* The cell as a string, with doubled quotes made single. */
char *cell_text(surro_pool *pool, const cell *from);

#endif
