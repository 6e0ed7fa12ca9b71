#include "files/layout.h"

#include "base/names.h"
#include "files/numbers.h"
#include "files/sample.h"

#include <string.h>

/* First by whether a header agrees with it, then by how much of the text it makes into numbers. */
static bool fits_better(const sample *one, const sample *best)
{
    const bool is_named = one->header && one->width > 1,
               best_is_named = best->header && best->width > 1;
    if (one->splits_runs != best->splits_runs) return one->splits_runs;
    if (!one->splits_runs || !one->numeric_bytes != !best->numeric_bytes)
        return one->splits_runs && one->numeric_bytes;
    if (is_named != best_is_named) return is_named;
    if (one->numeric_bytes != best->numeric_bytes) return one->numeric_bytes > best->numeric_bytes;
    return one->short_runs < best->short_runs;
}

/* One name above rows such as 0,5 heads one column with decimal commas, not two. */
static bool is_one_column(const sample *whole, const sample *split)
{
    if (split->separator != ',' || split->header || !whole->header) return false;
    for (size_t i = whole->first_run; i < whole->count; i++)
        if (whole->rows[i].words) return false;
    return !memchr(whole->header->row.cells->text, ',', whole->header->row.cells->length) &&
           whole->rows[whole->first_run].row.line <= whole->header->row.line + 2;
}

static surro_status best_sample(surro_context *ctx, surro_pool *pool, const char *text,
                                bool is_whole, char decimal, sample **best)
{
    SURRO_TRY(take_sample(ctx, pool, text, is_whole, ONE_COLUMN, decimal, best));
    sample *const whole = *best, *one = NULL;
    for (const char *separator = ";\t,| "; *separator; separator++) {
        if ((*separator == ',' && decimal == ',') ||
            !strpbrk(text, *separator == BLANKS ? " \t" : (char[]){*separator, 0}))
            continue;
        SURRO_TRY(take_sample(ctx, pool, text, is_whole, *separator, decimal, &one));
        if (fits_better(one, *best)) *best = one;
    }
    if (is_one_column(whole, *best)) *best = whole;
    return SURRO_OK;
}

/* Whether the line at `text`, split in this way, has a name for each column. */
static surro_status try_names(surro_context *ctx, surro_pool *pool, const char *text,
                              char separator, size_t width, sampled_row *names, bool *are_names)
{
    SURRO_TRY(sample_row(ctx, pool, (row_reader){.at = text, .separator = separator}, 0, names));
    *are_names = names->row.line == 0 && names->row.filled == width && !names->row.fault &&
                 could_be_header(names);
    return SURRO_OK;
}

static surro_status try_comment(surro_context *ctx, surro_pool *pool, const sample *taken,
                                const char *text, sampled_row *names, bool *found)
{
    const char separators[] = {taken->separator, taken->separator, WIDE_BLANKS};
    for (size_t i = 0; text && !*found && i < sizeof separators;
         i++, text += strspn(text, "#%! \t"))
        SURRO_TRY(try_names(ctx, pool, text, separators[i], taken->width, names, found));
    return SURRO_OK;
}

/* NumPy, gnuplot and others put the header in a comment: the last one before the rows, or before
 * units. */
static surro_status names_in_comment(surro_context *ctx, surro_pool *pool, const sample *taken,
                                     sampled_row *names, bool *found)
{
    const char *const *comments = taken->rows[taken->first_run].row.comments;
    sampled_row above;
    bool is_above = false;
    SURRO_TRY(try_comment(ctx, pool, taken, comments[0], names, found));
    if (*found && could_be_units(names, true))
        SURRO_TRY(try_comment(ctx, pool, taken, comments[1], &above, &is_above));
    if (is_above) *names = above;
    if (*found)
        surro_note_as(ctx, "table_layout",
                      "the columns' names are taken from the comment above them");
    return SURRO_OK;
}

/* Words just above the runs are meant as names. In aligned columns, names may have spaces in them.
 */
static surro_status names_above(surro_context *ctx, surro_pool *pool, const sample *taken,
                                sampled_row *names, bool *found)
{
    const sampled_row *run = &taken->rows[taken->first_run];
    for (size_t back = 1; !*found && back <= 2 && back <= taken->first_run; back++) {
        const row_reader *above = &(run - back)->row;
        if (above->capacity && taken->separator == BLANKS)
            SURRO_TRY(try_names(ctx, pool, above->cells->text - above->cells->quoted, WIDE_BLANKS,
                                taken->width, names, found));
    }
    if (*found || taken->first_run == 0) return SURRO_OK;
    const row_reader *above = &run[-1].row;
    if (above->filled == 1 || (taken->separator == BLANKS && above->next_line < run->row.line))
        return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "line %zu has %zu values, but the header has %zu; if line %zu is a title, "
                      "put # in front of it",
                      run->row.line, taken->width, above->filled, above->line);
}

/* Without single quotes, or the one that keeps a spreadsheet from taking a name for a formula. */
static const char *name_in(surro_pool *pool, const cell *from)
{
    char *name = cell_text(pool, from);
    if (!name || *name != '\'') return name;
    const size_t length = strlen(name), marks = strspn(name, "'");
    if (name[marks] && strchr(FORMULA_STARTS, name[marks])) return name + 1;
    if (from->quoted || length < 2 || name[length - 1] != '\'') return name;
    name[length - 1] = '\0';
    return name + 1;
}

static surro_status read_names(surro_context *ctx, surro_pool *pool, const sampled_row *header,
                               size_t skipped, layout *table)
{
    table->names = numbered_names(pool, "x", table->width);
    table->has_header = header != NULL;
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t j = 0; header && j < table->width; j++)
        table->names[j] = j < skipped ? "" : name_in(pool, &header->row.cells[j - skipped]);
    return surro_allocated(ctx, pool);
}

/* From the first row between the header and the runs, without brackets. A dash is no unit. */
static surro_status read_units(surro_context *ctx, surro_pool *pool, const sample *taken,
                               layout *table)
{
    if (!taken->header || taken->header + 1 >= &taken->rows[taken->first_run]) return SURRO_OK;
    const row_reader *row = &taken->header[1].row;
    const size_t skipped = taken->has_row_names && row->count < table->width;
    table->units = SURRO_NEW(pool, const char *, table->width);
    for (size_t j = 0; table->units && j < table->width; j++) {
        const bool is_there =
            j >= skipped && j - skipped < row->filled && j - skipped < row->capacity;
        char *unit = is_there ? cell_text(pool, &row->cells[j - skipped]) : NULL;
        const size_t length = unit ? strlen(unit) : 0;
        if (length > 1 && strchr("([", *unit) && strchr(")]", unit[length - 1]) &&
            !strpbrk(unit + 1, "(["))
            unit++ [length - 1] = '\0';
        table->units[j] = unit && strcmp(unit, "-") != 0 ? unit : "";
    }
    return surro_allocated(ctx, pool);
}

static void note_skipped(surro_context *ctx, const sample *taken, const sampled_row *header)
{
    const sampled_row *run = &taken->rows[taken->first_run];
    const size_t title =
        (size_t)((taken->header ? taken->header : run - (header && run > taken->rows)) -
                 taken->rows);
    if (title == 1)
        surro_note_as(ctx, "table_layout", "line %zu is taken as a title", taken->rows->row.line);
    if (title > 1)
        surro_note_as(ctx, "table_layout", "lines %zu to %zu are taken as a title",
                      taken->rows->row.line, taken->rows[title - 1].row.line);
    for (const sampled_row *units = taken->header ? taken->header + 1 : run; units < run; units++)
        surro_note_as(ctx, "table_layout", "line %zu is taken as the units", units->row.line);
    if (!header && counts_from_zero(ctx, &run->row))
        surro_note_as(
            ctx, "table_layout",
            "line %zu (0, 1, 2, ...) is read as a run; if it is a header, put names there",
            run->row.line);
}

static surro_status check_sample(surro_context *ctx, const sample *taken)
{
    if (taken->count == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "there is no table in it: it is empty");
    for (size_t i = 0; i < taken->count; i++) {
        const row_reader *row = &taken->rows[i].row;
        if (row->filled > MOST_COLUMNS)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "line %zu has %zu cells, and the limit is %d; is a run a row?",
                              row->line, row->filled, MOST_COLUMNS);
        const bool is_title = taken->header && &taken->rows[i] < taken->header;
        if (row->fault && !is_title && i < taken->first_run)
            return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu: %s", row->line, row->fault);
    }
    return SURRO_OK;
}

surro_status find_layout(surro_context *ctx, surro_pool *pool, const char *text, bool is_whole,
                         char separator, char decimal, layout *table)
{
    SURRO_SCRATCH(scratch);
    sample *taken = NULL;
    SURRO_TRY(separator ? take_sample(ctx, scratch, text, is_whole, separator, decimal, &taken)
                        : best_sample(ctx, scratch, text, is_whole, decimal, &taken));
    SURRO_TRY(check_sample(ctx, taken));
    sampled_row names;
    bool found = false;
    if (!taken->header) SURRO_TRY(names_above(ctx, scratch, taken, &names, &found));
    if (!taken->header && !found) SURRO_TRY(names_in_comment(ctx, scratch, taken, &names, &found));
    const sampled_row *header = found ? &names : taken->header;
    note_skipped(ctx, taken, header);
    *table = (layout){.rows = taken->rows[taken->first_run].before, .width = taken->width};
    table->rows.cells = SURRO_NEW(pool, cell, table->rows.capacity = taken->width);
    SURRO_TRY(read_units(ctx, pool, taken, table));
    return read_names(ctx, pool, header, taken->has_row_names, table);
}
