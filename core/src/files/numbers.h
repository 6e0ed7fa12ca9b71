/* Reading a cell as a number. */
#ifndef FILES_NUMBERS_H
#define FILES_NUMBERS_H

#include "files/cells.h"

typedef enum cell_type {
    CELL_TEXT,
    CELL_MISSING,
    CELL_PLAIN, /* a number, from here on: this one has no decimal mark */
    CELL_POINT,
    CELL_COMMA,
    CELL_DOUBTFUL /* its comma could as well group thousands, as in 1,234 */
} cell_type;

/* A missing value is NaN. `decimal` is 0 to take either mark; with one given, the other may group
 * thousands. */
cell_type read_number(const surro_context *ctx, const cell *from, char decimal, double *number);

/* Whether text is a number with something added, such as 12%, 1.5 mm or 1.234,5, and not a name or
 * a date. */
bool is_adorned_number(const cell *from);

#endif
