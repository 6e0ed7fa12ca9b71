#include "files/body.h"

#include "base/context.h"
#include "files/numbers.h"
#include "runs/partition.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { BLOCK_NUMBERS = 1 << 17, LONGEST_QUOTED = 40, LONGEST_ROW = 1 << 26 };

/* The number of rows is known only at the end, so they wait in blocks. */
typedef struct block {
    surro_pool *pool;
    surro_matrix numbers;
    size_t *lines;
    struct block *next;
} block;

typedef struct body {
    surro_pool *pool;
    const layout *table;
    char decimal;
    const surro_value *missing;
    double *missing_numbers; /* one for each of those texts; NaN for a word */
    bool *has_mark;          /* for each of those texts, whether each column has it */
    column *columns;
    size_t count, height;
    size_t empty_line; /* of a row of empty cells that has a run below it */
    block *first, *last;
    /* For each type of number: how many there are, and the first as if it were text. */
    size_t seen[CELL_DOUBTFUL + 1];
    column examples[CELL_DOUBTFUL + 1];
} body;

static surro_status keep_text(surro_context *ctx, surro_pool *pool, const cell *from, size_t line,
                              column *own)
{
    cell shown = *from;
    if (shown.length > LONGEST_QUOTED) shown.length = LONGEST_QUOTED;
    while (shown.length < from->length && shown.length < LONGEST_QUOTED + 3 &&
           (shown.text[shown.length] & 0xC0) == 0x80)
        shown.length++;
    const char *text = cell_text(pool, &shown);
    own->first_text =
        text ? surro_format(pool, "%s%s", text, shown.length < from->length ? "..." : "") : NULL;
    own->first_text_line = line;
    return surro_allocated(ctx, pool);
}

static surro_status refuse_cell(surro_context *ctx, const column *own, const char *code,
                                const char *why)
{
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, code,
                         "line %zu, column %zu (%s): '%s' is not a number%s", own->first_text_line,
                         own->place + 1, *own->name ? own->name : "no name", own->first_text, why);
}

surro_status refuse_text(surro_context *ctx, const column *own)
{
    const bool is_grouped =
        own->first_text[strspn(own->first_text, "0123456789+-.,' \xC2\xA0")] == '\0' &&
        strpbrk(own->first_text, "0123456789");
    if (is_grouped)
        return refuse_cell(ctx, own, "unknown_decimal",
                           "; if its digits are grouped, give the decimal mark");
    return refuse_cell(
        ctx, own, "not_a_number",
        own->is_asked_for
            ? "; mend it, or if the run failed, declare it as missing"
            : "; mend it, ignore the column, or if the run failed, declare it as missing");
}

static bool is_declared_missing(const surro_context *ctx, const body *rows, const cell *from,
                                const column *own, double number)
{
    bool is_declared = false;
    for (size_t i = 0; i < surro_count(rows->missing); i++) {
        const char *mark = surro_text(surro_item(rows->missing, i));
        if (number == rows->missing_numbers[i] ||
            (strlen(mark) == from->length &&
             strncasecmp_l(mark, from->text, from->length, ctx->root->c_locale) == 0))
            is_declared = rows->has_mark[i * rows->count + (size_t)(own - rows->columns)] = true;
    }
    return is_declared;
}

static double number_of_label(const cell *from)
{
    uint64_t key = 0;
    for (size_t i = 0; i < from->length; i++) key = mixed(key + (unsigned char)from->text[i] + 1);
    return 0x1p52 + (double)(key >> 12);
}

static cell_type read_cell(const surro_context *ctx, const body *rows, const cell *from,
                           const column *own, double *number)
{
    const cell_type type = read_number(ctx, from, rows->decimal, number);
    if (own->is_label && type == CELL_TEXT) return *number = number_of_label(from), CELL_PLAIN;
    if (rows->missing && !own->is_label && is_declared_missing(ctx, rows, from, own, *number))
        return *number = NAN, CELL_MISSING;
    return type;
}

static surro_status take_cell(surro_context *ctx, body *rows, const row_reader *row, column *own,
                              double *number)
{
    const cell *from = &row->cells[own->place];
    const cell_type type = read_cell(ctx, rows, from, own, number);
    if (type == CELL_TEXT) {
        if (own->texts++ == 0) SURRO_TRY(keep_text(ctx, rows->pool, from, row->line, own));
        own->adorned += is_adorned_number(from);
    } else if (type != CELL_MISSING) {
        own->numbers++;
        if (rows->seen[type]++ == 0) {
            rows->examples[type] = *own;
            SURRO_TRY(keep_text(ctx, rows->pool, from, row->line, &rows->examples[type]));
        }
    }
    return own->first_text && (own->numbers || own->is_asked_for) ? refuse_text(ctx, own)
                                                                  : SURRO_OK;
}

static surro_status make_room(surro_context *ctx, body *rows)
{
    if (rows->last && rows->last->numbers.rows < rows->last->numbers.stride) return SURRO_OK;
    block *added = SURRO_NEW(rows->pool, block, 1);
    surro_pool *pool = surro_pool_child(rows->pool);
    SURRO_TRY(surro_allocated(ctx, rows->pool));
    const size_t height = (BLOCK_NUMBERS / (rows->count + 1)) | 1; /* odd, to spare the cache */
    *added = (block){pool, surro_matrix_new(pool, height, rows->count),
                     SURRO_NEW(pool, size_t, height), NULL};
    added->numbers.rows = 0;
    *(rows->last ? &rows->last->next : &rows->first) = added;
    rows->last = added;
    return surro_allocated(ctx, pool);
}

static surro_status take_row(surro_context *ctx, body *rows, const row_reader *row)
{
    const size_t width = rows->table->width, cells = row->filled > width ? row->filled : row->count;
    if (row->fault) return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu: %s", row->line, row->fault);
    if (row->count < width || row->filled > width)
        return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu has %zu value%s, but the %s %zu", row->line,
                          cells, cells == 1 ? "" : "s",
                          rows->table->has_header ? "header has" : "others have", width);
    SURRO_TRY(make_room(ctx, rows));
    surro_matrix *numbers = &rows->last->numbers;
    for (size_t j = 0; j < rows->count; j++)
        SURRO_TRY(
            take_cell(ctx, rows, row, &rows->columns[j], surro_column(numbers, j) + numbers->rows));
    rows->last->lines[numbers->rows++] = row->line;
    rows->height++;
    if (!rows->empty_line) rows->empty_line = row->empty_line;
    return SURRO_OK;
}

/* A row that reaches the end of the piece in hand may go on in the next, and is read again. */
static surro_status take_rows(surro_context *ctx, body *rows, text_stream *stream)
{
    for (row_reader row = rows->table->rows;;) {
        const size_t start = (size_t)(row.at - stream->text), line = row.next_line;
        read_row(&row);
        if (stream->has_ended && !row.filled && row.hidden_run)
            surro_note_as(ctx, "skipped_lines",
                          "line %zu looks like a run, but starts as a comment does; all such lines "
                          "are left out",
                          row.hidden_run);
        if (stream->has_ended && !row.filled) return SURRO_OK;
        if (stream->has_ended || (row.at[0] && row.at[1])) {
            SURRO_TRY(take_row(ctx, rows, &row));
            continue;
        }
        if (stream->length - start > LONGEST_ROW)
            return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu: %s", row.line,
                              row.fault ? row.fault : "a row is over 64 MiB");
        SURRO_TRY(read_more_text(ctx, stream, start));
        row.at = stream->text;
        row.next_line = line;
    }
}

static surro_status check_marks(surro_context *ctx, const body *rows)
{
    const size_t points = rows->seen[CELL_POINT], commas = rows->seen[CELL_COMMA];
    const column *doubtful = &rows->examples[CELL_DOUBTFUL];
    const column *odd =
        &rows->examples[commas + rows->seen[CELL_DOUBTFUL] > points ? CELL_POINT : CELL_COMMA];
    if (points && commas && odd->name)
        return refuse_cell(
            ctx, odd, "unknown_decimal",
            " with the decimal mark of the other cells; if the other mark groups thousands, "
            "give the decimal one");
    if (commas || !rows->seen[CELL_DOUBTFUL]) return SURRO_OK;
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, "unknown_decimal",
                         "line %zu: the comma in %s may be a decimal mark or group thousands; "
                         "give the decimal mark",
                         doubtful->first_text_line, doubtful->first_text);
}

/* A column of text is left out, so a match there marks nothing. */
static void note_unmatched(surro_context *ctx, const body *rows)
{
    for (size_t i = 0; i < surro_count(rows->missing); i++) {
        bool is_matched = false;
        for (size_t j = 0; j < rows->count; j++)
            is_matched |= rows->has_mark[i * rows->count + j] && !rows->columns[j].texts;
        if (!is_matched)
            surro_note_as(ctx, "option_ignored",
                          "'%s' is declared as missing, but matches no cell in the columns of "
                          "numbers that are read",
                          surro_text(surro_item(rows->missing, i)));
    }
}

surro_status read_body(surro_context *ctx, surro_pool *pool, text_stream *stream,
                       const layout *table, char decimal, const surro_value *missing,
                       column *columns, size_t count, surro_matrix *numbers, size_t **lines)
{
    body rows = {.pool = surro_pool_child(pool),
                 .table = table,
                 .decimal = decimal,
                 .missing = missing,
                 .missing_numbers = surro_doubles(pool, surro_count(missing), 1),
                 .has_mark = SURRO_NEW(pool, bool, surro_count(missing) * count),
                 .columns = columns,
                 .count = count};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < surro_count(missing); i++) {
        const char *mark = surro_text(surro_item(missing, i));
        if (read_number(ctx, &(cell){mark, strlen(mark)}, 0, &rows.missing_numbers[i]) == CELL_TEXT)
            rows.missing_numbers[i] = NAN;
    }
    SURRO_TRY(take_rows(ctx, &rows, stream));
    SURRO_TRY(check_marks(ctx, &rows));
    note_unmatched(ctx, &rows);
    if (rows.empty_line)
        surro_note_as(ctx, "skipped_lines",
                      "line %zu has only empty cells; all such lines are left out, and not counted "
                      "as failed runs",
                      rows.empty_line);
    *numbers = surro_matrix_new(pool, rows.height, count);
    *lines = SURRO_NEW(pool, size_t, rows.height);
    SURRO_TRY(surro_allocated(ctx, pool));
    size_t first = 0;
    for (const block *part = rows.first; part; first += part->numbers.rows, part = part->next) {
        const surro_matrix place = surro_rows_view(numbers, first, part->numbers.rows);
        surro_matrix_assign(&place, &part->numbers);
        memcpy(*lines + first, part->lines, place.rows * sizeof **lines);
        surro_pool_release(part->pool);
    }
    return SURRO_OK;
}
