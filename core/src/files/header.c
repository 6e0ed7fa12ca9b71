#include "files/header.h"

#include "base/text.h"

#include <string.h>

enum { MOST_COLUMNS = 100000 };

/* A header has names and no bare numbers. A row with both is a run with a mistake in it, unless it
 * starts with several names and goes on with numbers, as the times of a curve do. */
static bool is_header(const surro_context *ctx, const row_reader *row)
{
    size_t words = 0, numbers = 0;
    bool quoted_only = true, word_after_number = false;
    for (size_t j = 0; j < row->filled; j++) {
        double number = 0;
        if (is_number(ctx, &row->cells[j])) {
            numbers++;
            quoted_only &= row->cells[j].quoted;
        } else if (read_number(ctx, &row->cells[j], '.', &number) == CELL_TEXT) {
            words++;
            word_after_number |= numbers > 0;
        }
    }
    return words > 0 && (quoted_only || (words > 1 && !word_after_number));
}

static bool is_all_quoted(const row_reader *row)
{
    for (size_t j = 0; j < row->filled && j < row->capacity; j++)
        if (!row->cells[j].quoted) return false;
    return true;
}

/* Quoted numbers are names if the numbers below them are bare. It spoils the row's cells. */
static bool is_quoted_header(surro_context *ctx, row_reader row)
{
    return is_all_quoted(&row) && read_row(ctx, &row) == SURRO_OK && !is_all_quoted(&row);
}

/* NumPy and gnuplot put the header in a comment. If the last one before the rows has a name for
 * each column, `row` becomes that. */
static bool find_commented_header(surro_context *ctx, size_t width, row_reader *row)
{
    const char *text = row->comment;
    for (int attempt = 0; text && attempt < 2; attempt++, text += strspn(text, "# \t")) {
        row_reader names = *row;
        names.at = text;
        names.next_line = 0;
        if (read_row(ctx, &names) == SURRO_OK && names.line == 0 && names.filled == width &&
            is_header(ctx, &names))
            return true;
    }
    return false;
}

/* What pandas writes above columns that have no names; but it could as well be a run. */
static bool counts_from_zero(const surro_context *ctx, const row_reader *row)
{
    for (size_t j = 0; j < row->filled; j++) {
        double number = 0;
        read_number(ctx, &row->cells[j], '.', &number);
        if (number != (double)j || memchr(row->cells[j].text, '.', row->cells[j].length))
            return false;
    }
    return row->filled > 2;
}

static surro_status read_names(surro_context *ctx, surro_pool *pool, const row_reader *header,
                               layout *table)
{
    table->names = numbered_names(pool, "x", table->width);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!table->has_header) return SURRO_OK;
    for (size_t j = 0; j < table->width; j++) {
        const cell *name = &header->cells[j];
        table->names[j] =
            name->length ? cell_text(pool, name) : surro_format(pool, "column%zu", j + 1);
    }
    SURRO_TRY(surro_allocated(ctx, pool));
    const char *repeated = repeated_name(table->names, table->width);
    if (!repeated) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu: two columns are named '%s'", header->line,
                      repeated);
}

/* Without a header, the last cell of the first row may be a failed run's: look at them all. */
static surro_status widest_row(surro_context *ctx, row_reader rows, size_t most, size_t *width)
{
    do {
        SURRO_TRY(read_row(ctx, &rows));
        if (rows.filled > *width && rows.filled <= most) *width = rows.filled;
    } while (rows.filled && *width < most);
    return SURRO_OK;
}

/* For a first row, in `first`, that is a run. */
static surro_status look_for_names(surro_context *ctx, row_reader *first, layout *table)
{
    SURRO_TRY(widest_row(ctx, table->rows, first->count, &table->width));
    table->has_header = find_commented_header(ctx, table->width, first);
    if (table->has_header)
        surro_note(ctx, "the columns' names are taken from the comment above them");
    return SURRO_OK;
}

surro_status read_header(surro_context *ctx, surro_pool *pool, const char *text, layout *table)
{
    row_reader start = {.at = text, .separator = find_separator(text), .next_line = 1};
    row_reader first = start;
    SURRO_TRY(read_row(ctx, &first));
    if (!first.filled)
        return SURRO_FAIL(ctx, SURRO_INVALID, "there is no table in it: it is empty");
    if (first.count > MOST_COLUMNS)
        return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu has %zu cells, and the limit is %d",
                          first.line, first.count, MOST_COLUMNS);
    start.capacity = first.count;
    start.cells = SURRO_NEW(pool, cell, first.count);
    SURRO_TRY(surro_allocated(ctx, pool));
    first = start;
    SURRO_TRY(read_row(ctx, &first));
    table->has_header = is_header(ctx, &first) || is_quoted_header(ctx, first);
    first = start;
    SURRO_TRY(read_row(ctx, &first));
    table->rows = table->has_header ? first : start;
    table->width = first.filled;
    if (!table->has_header && counts_from_zero(ctx, &first))
        surro_note(ctx,
                   "line %zu (0, 1, 2, ...) is read as a run; if it is a header, put names there",
                   first.line);
    if (!table->has_header) SURRO_TRY(look_for_names(ctx, &first, table));
    return read_names(ctx, pool, &first, table);
}
