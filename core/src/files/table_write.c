#include "base/context.h"
#include "base/text.h"
#include "files/file.h"
#include "files/numbers.h"

#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <surro/table.h>

/* A smaller table is not interrupted, so that a script that is stopped can still save its runs. */
enum { CELLS_BETWEEN_CHECKS = 1 << 17 };

/* A spreadsheet would run such a name even in quotes, so it gets an apostrophe, which the reader
 * takes off. */
static bool is_formula(const char *name)
{
    const char first = name[strspn(name, "'")];
    return first && strchr(FORMULA_STARTS, first);
}

/* Whether no reader could take it for a number, a comment or more than one cell. */
static bool is_plain(const surro_context *ctx, const char *name)
{
    for (const char *c = name; *c; c++)
        if ((unsigned char)*c <= ' ') return false;
    return read_number(ctx, &(cell){name, strlen(name), false}, 0, &(double){0}) == CELL_TEXT &&
           !is_formula(name) && !strchr("'/<\xEF", *name) && !strpbrk(name, "\",;|#%!");
}

static void write_quoted(FILE *stream, const char *name)
{
    (void)fputs(is_formula(name) ? "\"'" : "\"", stream);
    for (const char *c = name; *c; c++) {
        if (*c == '"') (void)fputc('"', stream);
        (void)fputc(*c, stream);
    }
    (void)fputc('"', stream);
}

/* With the fewest digits that read back to the same bits. */
static void write_number(const surro_context *ctx, FILE *stream, double number)
{
    char text[32] = "nan";
    for (int digits = 15; digits <= 17 && !isnan(number); digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, number);
        if (parse_double(ctx, text, NULL) == number) break;
    }
    (void)fputs(text, stream);
}

/* A missing value is an empty cell, unless that would hide its row, or the number of columns. */
static void write_row(const surro_context *ctx, FILE *stream, const surro_matrix *m, size_t i)
{
    bool may_be_empty = false;
    for (size_t j = 0; m->names && j < m->columns; j++)
        may_be_empty |= !isnan(surro_column(m, j)[i]);
    for (size_t j = 0; j < m->columns; j++) {
        const double number = surro_column(m, j)[i];
        if (!isnan(number) || !may_be_empty) write_number(ctx, stream, number);
        (void)fputc(j + 1 < m->columns ? ',' : '\n', stream);
    }
}

/* A row that is all in quotes is known for a header, whatever is in it. */
static void write_header(const surro_context *ctx, FILE *stream, const surro_matrix *m)
{
    bool are_plain = true;
    for (size_t j = 0; j < m->columns; j++) are_plain &= is_plain(ctx, m->names[j]);
    for (size_t j = 0; j < m->columns; j++) {
        if (are_plain) (void)fputs(m->names[j], stream);
        else write_quoted(stream, m->names[j]);
        (void)fputc(j + 1 < m->columns ? ',' : '\n', stream);
    }
}

static surro_status write_rows(surro_context *ctx, FILE *stream, const surro_matrix *m)
{
    for (size_t i = 0, cells = 0; i < m->rows && !ferror(stream); i++, cells += m->columns) {
        if (cells >= CELLS_BETWEEN_CHECKS) {
            SURRO_TRY(surro_check_cancelled(ctx));
            cells = 0;
        }
        write_row(ctx, stream, m, i);
    }
    return flush_stream(ctx, stream);
}

static surro_status write_table(surro_context *ctx, FILE *stream, const void *data)
{
    const surro_matrix *m = data;
    const locale_t before = uselocale(ctx->root->c_locale);
    if (m->names) write_header(ctx, stream, m);
    const surro_status status = write_rows(ctx, stream, m);
    uselocale(before);
    return status;
}

surro_status surro_table_write(surro_context *ctx, const char *path, const surro_matrix *m)
{
    return replace_file(ctx, path, write_table, m);
}

surro_status surro_table_print(surro_context *ctx, FILE *stream, const surro_matrix *m)
{
    SURRO_TRY_AT(ctx, write_table(ctx, stream, m), "cannot write the table");
    return SURRO_OK;
}
