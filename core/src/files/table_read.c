/* From rows of cells to a matrix: the columns wanted, the decimal mark, and the numbers. */
#include "base/text.h"
#include "files/file.h"
#include "files/header.h"

#include <string.h>
#include <surro/table.h>

enum { LONGEST_QUOTED = 40 };

static bool is_listed(const surro_value *list, const char *name)
{
    for (size_t i = 0; surro_text(surro_item(list, i)); i++)
        if (strcmp(surro_text(surro_item(list, i)), name) == 0) return true;
    return false;
}

static surro_status check_options(surro_context *ctx, const surro_value *options)
{
    static const char *const known[] = {"ignore", "only"};
    for (size_t i = 0, position = 0; i < surro_count(options); i++) {
        const surro_value *list = surro_item(options, i);
        const char *key = surro_key(options, i);
        SURRO_TRY(surro_find_name(ctx, "option", key ? key : "", known, 2, &position));
        bool fine = surro_type_of(list) == SURRO_LIST;
        for (size_t j = 0; fine && j < surro_count(list); j++)
            fine = surro_text(surro_item(list, j));
        if (!fine)
            return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a list of column names", key);
    }
    return SURRO_OK;
}

static surro_status choose_columns(surro_context *ctx, surro_pool *pool, const surro_value *options,
                                   layout *table)
{
    const surro_value *ignore = surro_get(options, "ignore"), *only = surro_get(options, "only");
    SURRO_TRY(check_options(ctx, options));
    for (size_t i = 0, position = 0; i < surro_count(ignore); i++)
        SURRO_TRY(surro_find_name(ctx, "column", surro_text(surro_item(ignore, i)), table->names,
                                  table->width, &position));
    table->kept = SURRO_NEW(pool, size_t, table->width);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t j = 0; j < table->width; j++) {
        const bool wanted = !only || !table->has_header || is_listed(only, table->names[j]);
        if (wanted && !is_listed(ignore, table->names[j])) table->kept[table->kept_count++] = j;
    }
    return SURRO_OK;
}

/* Whether the comma could just as well group thousands, as in 1,234. */
static bool may_group_thousands(const cell *from)
{
    const char *digits = from->text + (*from->text == '-' || *from->text == '+');
    const size_t whole = strspn(digits, "0123456789");
    return whole >= 1 && whole <= 3 && *digits != '0' && digits[whole] == ',' &&
           strspn(digits + whole + 1, "0123456789") == 3 &&
           digits + whole + 4 == from->text + from->length;
}

typedef struct decimal_evidence {
    size_t points, commas; /* cells that are numbers only with that mark */
    size_t doubtful_line;
    cell doubtful;
} decimal_evidence;

static void weigh_cell(const surro_context *ctx, const cell *from, size_t line,
                       decimal_evidence *evidence)
{
    if (memchr(from->text, '.', from->length)) evidence->points++;
    else if (!memchr(from->text, ',', from->length) || !is_number(ctx, from)) return;
    else if (!may_group_thousands(from)) evidence->commas++;
    else if (!evidence->doubtful_line) evidence->doubtful = *from, evidence->doubtful_line = line;
}

/* Counts the rows, checks that none is ragged, and settles the decimal mark. */
static surro_status survey_rows(surro_context *ctx, layout *table)
{
    decimal_evidence evidence = {0};
    for (row_reader rows = table->rows;; table->height++) {
        SURRO_TRY(read_row(ctx, &rows));
        if (!rows.filled) break;
        const size_t cells = rows.filled > table->width ? rows.filled : rows.count;
        if (rows.count < table->width || rows.filled > table->width)
            return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu has %zu value%s, but the %s has %zu",
                              rows.line, cells, cells == 1 ? "" : "s",
                              table->has_header ? "header" : "first row", table->width);
        for (size_t j = 0; j < table->kept_count; j++)
            weigh_cell(ctx, &rows.cells[table->kept[j]], rows.line, &evidence);
    }
    table->decimal = evidence.commas > evidence.points ? ',' : '.';
    if (evidence.commas || !evidence.doubtful_line) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "line %zu: the comma in %.*s may be a decimal mark or group thousands; "
                      "save the numbers with decimal points and no grouping",
                      evidence.doubtful_line, (int)evidence.doubtful.length,
                      evidence.doubtful.text);
}

static surro_status refuse_cell(surro_context *ctx, const layout *table, const row_reader *row,
                                size_t column)
{
    const cell *bad = &row->cells[column];
    size_t shown = bad->length < LONGEST_QUOTED ? bad->length : LONGEST_QUOTED;
    while (shown < bad->length && (bad->text[shown] & 0xC0) == 0x80) shown++;
    return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu, column %zu (%s): '%.*s%s' is not a number%s",
                      row->line, column + 1, table->names[column], (int)shown, bad->text,
                      shown < bad->length ? "..." : "",
                      is_number(ctx, bad) ? " with the decimal mark of the other cells" : "");
}

static surro_status read_numbers(surro_context *ctx, surro_pool *pool, const layout *table,
                                 surro_table *result)
{
    surro_matrix m = surro_matrix_new(pool, table->height, table->kept_count);
    size_t *lines = SURRO_NEW(pool, size_t, table->height);
    const char **names = SURRO_NEW(pool, const char *, table->kept_count);
    for (size_t j = 0; names && j < table->kept_count; j++)
        names[j] = surro_format(pool, "%s", table->names[table->kept[j]]);
    SURRO_TRY(surro_allocated(ctx, pool));
    row_reader rows = table->rows;
    for (size_t i = 0; i < m.rows; i++) {
        SURRO_TRY(read_row(ctx, &rows));
        lines[i] = rows.line;
        for (size_t j = 0; j < m.columns; j++)
            if (read_number(ctx, &rows.cells[table->kept[j]], table->decimal,
                            &surro_column(&m, j)[i]) == CELL_TEXT)
                return refuse_cell(ctx, table, &rows, table->kept[j]);
    }
    if (table->has_header || table->kept_count < table->width) m.names = names;
    *result = (surro_table){m, lines, table->has_header};
    return SURRO_OK;
}

static surro_status parse_table(surro_context *ctx, surro_pool *pool, byte_text text,
                                const surro_value *options, surro_table *result)
{
    SURRO_SCRATCH(scratch);
    layout table = {0};
    SURRO_TRY(decode_text(ctx, scratch, &text));
    SURRO_TRY(read_header(ctx, scratch, text.bytes, &table));
    SURRO_TRY(choose_columns(ctx, scratch, options, &table));
    SURRO_TRY(survey_rows(ctx, &table));
    return read_numbers(ctx, pool, &table, result);
}

surro_status surro_table_read(surro_context *ctx, surro_pool *pool, const char *path,
                              const surro_value *options, surro_table *table)
{
    SURRO_SCRATCH(scratch);
    byte_text text;
    SURRO_TRY(read_file(ctx, scratch, path, &text));
    SURRO_TRY_AT(ctx, parse_table(ctx, pool, text, options, table), "%s", path);
    return SURRO_OK;
}

surro_status surro_table_scan(surro_context *ctx, surro_pool *pool, FILE *stream, const char *name,
                              const surro_value *options, surro_table *table)
{
    SURRO_SCRATCH(scratch);
    byte_text text;
    SURRO_TRY_AT(ctx, read_stream(ctx, scratch, stream, &text), "cannot read %s", name);
    SURRO_TRY_AT(ctx, parse_table(ctx, pool, text, options, table), "%s", name);
    return SURRO_OK;
}
