/* A table from a file: the options, the steps in their order, and the columns that are left out. */
#include "base/names.h"
#include "files/body.h"
#include "files/file.h"

#include <string.h>
#include <surro/table.h>

/* Enough of a table to find its layout in, however wide it is. */
enum { FEWEST_LINES = 8, LARGEST_HEAD = 1 << 26 };

static surro_status check_options(surro_context *ctx, const surro_value *options)
{
    enum { LISTS = 5, TEXTS = 8, ALL = 9 };
    static const char *const known[] = {"ignore",    "only",    "keep",     "labels", "missing",
                                        "separator", "decimal", "encoding", "needs"};
    for (size_t i = 0, position = 0; i < surro_count(options); i++) {
        const surro_value *value = surro_item(options, i);
        const char *key = surro_key(options, i);
        SURRO_TRY(surro_find_name(ctx, "option", key ? key : "", known, ALL, &position));
        bool fine = position < LISTS   ? surro_type_of(value) == SURRO_LIST
                    : position < TEXTS ? surro_text(value) != NULL
                                       : surro_number(value) >= 0;
        for (size_t j = 0; fine && position < LISTS && j < surro_count(value); j++)
            fine = surro_text(surro_item(value, j));
        if (!fine)
            return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be %s", key,
                              position < LISTS ? (strcmp(key, "missing") ? "a list of column names"
                                                                         : "a list of texts")
                              : position < TEXTS ? "text"
                                                 : "a count");
    }
    return SURRO_OK;
}

/* One of the `allowed` characters, itself or by its name; 0 if the option is absent. */
static surro_status mark_in(surro_context *ctx, const surro_value *options, const char *key,
                            const char *allowed, char *mark)
{
    static const char *const names[] = {"point", "comma", "semicolon", "tab", "\\t", "space"};
    const char *given = surro_text(surro_get(options, key));
    *mark = (char)(given && strlen(given) == 1 ? *given : 0);
    for (size_t i = 0; given && i < sizeof names / sizeof *names; i++)
        if (strcmp(given, names[i]) == 0) *mark = ".,;\t\t "[i];
    if (!given || (*mark && strchr(allowed, *mark))) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be %s, not '%s'", key,
                      *allowed == '.' ? ". or ," : "tab, space or one of , ; | : & ~", given);
}

static surro_status read_head(surro_context *ctx, text_stream *stream)
{
    for (;;) {
        row_reader rows = {.at = stream->text, .separator = ONE_COLUMN};
        for (int i = 0; i < FEWEST_LINES; i++) read_row(&rows);
        if (stream->has_ended || *rows.at) return SURRO_OK;
        if (stream->length > LARGEST_HEAD)
            return SURRO_FAIL(ctx, SURRO_INVALID, "its first rows are over %d MiB; is a run a row?",
                              LARGEST_HEAD >> 20);
        SURRO_TRY(read_more_text(ctx, stream, 0));
    }
}

static void note_left_out(surro_context *ctx, const column *own, bool is_counter)
{
    const bool could_be_kept = is_counter && *own->name;
    surro_note_as(ctx, could_be_kept ? "counter_column" : "unused_columns",
                  "column %zu (%s) %s, and is left out%s", own->place + 1,
                  *own->name ? own->name : "no name",
                  is_counter ? "only numbers the runs" : "is text",
                  could_be_kept ? "; if it is an input, ask to keep it" : "");
}

/* Closes up the matrix and the list over the columns that are not data. */
static surro_status drop_columns(surro_context *ctx, const surro_value *options, column *columns,
                                 surro_matrix *m)
{
    size_t kept = 0, left = 0;
    for (size_t j = 0; j < m->columns; j++) left += !columns[j].texts;
    for (size_t j = 0; j < m->columns; j++) {
        const column own = columns[j];
        if (own.texts && own.adorned == own.texts) return refuse_text(ctx, &own);
        const bool may_be_unnamed =
            (double)left > surro_get_number(options, "needs") && j + 1 < m->columns;
        bool is_counter = false;
        SURRO_TRY(numbers_the_runs(ctx, &own, surro_column(m, j), left > 1 ? m->rows : 0,
                                   may_be_unnamed, &is_counter));
        left -= is_counter;
        if (own.texts || is_counter) note_left_out(ctx, &own, is_counter);
        if (own.texts || is_counter || (!*own.name && !own.numbers)) continue;
        memmove(surro_column(m, kept), surro_column(m, j), m->rows * sizeof(double));
        columns[kept++] = own;
    }
    if (m->columns && !kept)
        return SURRO_FAIL_AS(ctx, SURRO_INVALID, "unknown_separator",
                             "no column has numbers; if the separator is unusual, give it");
    m->columns = kept;
    return SURRO_OK;
}

static surro_status name_columns(surro_context *ctx, surro_pool *pool, const layout *table,
                                 const column *columns, surro_matrix *m)
{
    const char **names = SURRO_NEW(pool, const char *, 2 * m->columns);
    for (size_t j = 0; names && j < m->columns; j++) {
        names[m->columns + j] =
            surro_format(pool, "%s", table->units ? table->units[columns[j].place] : "");
        names[j] = *columns[j].name ? surro_format(pool, "%s", columns[j].name)
                                    : surro_format(pool, "column%zu", columns[j].place + 1);
    }
    SURRO_TRY(surro_allocated(ctx, pool));
    const char *repeated = repeated_name(m->names = names, m->columns);
    return repeated ? SURRO_FAIL(ctx, SURRO_INVALID, "two columns are named '%s'", repeated)
                    : SURRO_OK;
}

static surro_status read_table(surro_context *ctx, surro_pool *pool, FILE *file,
                               const surro_value *options, surro_table *result)
{
    SURRO_SCRATCH(scratch);
    char separator = 0, decimal = 0;
    text_stream *stream = NULL;
    layout table;
    column *columns = NULL;
    size_t count = 0, *lines = NULL;
    SURRO_TRY(check_options(ctx, options));
    SURRO_TRY(mark_in(ctx, options, "separator", ",;\t |:&~", &separator));
    SURRO_TRY(mark_in(ctx, options, "decimal", ".,", &decimal));
    SURRO_TRY(open_text(ctx, scratch, file, surro_text(surro_get(options, "encoding")), &stream));
    SURRO_TRY(read_head(ctx, stream));
    SURRO_TRY(
        find_layout(ctx, scratch, stream->text, stream->has_ended, separator, decimal, &table));
    SURRO_TRY(choose_columns(ctx, scratch, options, &table, &columns, &count));
    SURRO_TRY(read_body(ctx, pool, stream, &table, decimal, surro_get(options, "missing"), columns,
                        count, &result->matrix, &lines));
    SURRO_TRY(drop_columns(ctx, options, columns, &result->matrix));
    result->lines = lines;
    result->has_header = table.has_header;
    bool is_named = table.has_header || count < table.width;
    for (size_t j = 0; j < result->matrix.columns; j++) is_named |= columns[j].is_asked_for;
    return is_named ? name_columns(ctx, pool, &table, columns, &result->matrix) : SURRO_OK;
}

/* The struct cannot grow, so the units follow the names in their array. */
const char *surro_table_unit(const surro_table *table, size_t j)
{
    return table->matrix.names ? table->matrix.names[table->matrix.columns + j] : "";
}

surro_status surro_table_scan(surro_context *ctx, surro_pool *pool, FILE *stream, const char *name,
                              const surro_value *options, surro_table *table)
{
    SURRO_TRY_AT(ctx, read_table(ctx, pool, stream, options, table), "%s", name);
    return SURRO_OK;
}

surro_status surro_table_read(surro_context *ctx, surro_pool *pool, const char *path,
                              const surro_value *options, surro_table *table)
{
    SURRO_SCRATCH(scratch);
    FILE *file = NULL;
    SURRO_TRY(open_file(ctx, scratch, path, &file));
    return surro_table_scan(ctx, pool, file, path, options, table);
}
