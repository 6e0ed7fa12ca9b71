#include "files/cells.h"

#include "base/text.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 400 };

static bool ends_line(char c)
{
    return c == '\0' || c == '\n' || c == '\r';
}

static bool is_blank(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t');
}

static bool separates(char c, char separator)
{
    return separator == ' ' ? is_blank(c, separator) : c == separator;
}

static const char *skip_blanks(const char *at, char separator)
{
    while (is_blank(*at, separator)) at++;
    return at;
}

static void skip_line(row_reader *reader)
{
    const char *at = reader->at + strcspn(reader->at, "\r\n");
    reader->at = at + (at[0] == '\r' && at[1] == '\n' ? 2 : *at != '\0');
    reader->next_line++;
}

/* A line that starts with a spreadsheet's error value, such as #N/A, is a run and no comment. */
static bool is_comment(const char *at)
{
    const size_t word = strspn(at, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const bool error_value =
        strncmp(at, "#N/A", 4) == 0 || (word > 3 && strchr("!?", at[word]) && at[word]);
    return *at == '#' && !error_value;
}

static surro_status read_quoted(surro_context *ctx, row_reader *reader, cell *found)
{
    const char *at = reader->at + 1;
    *found = (cell){at, 0, true};
    for (; *at && !(at[0] == '"' && at[1] != '"'); at += *at == '"' ? 2 : 1)
        reader->next_line += *at == '\n';
    if (!*at)
        return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu: a quote is not closed", reader->line);
    found->length = (size_t)(at - found->text);
    at = reader->separator == ' ' ? at + 1 : skip_blanks(at + 1, reader->separator);
    if (!ends_line(*at) && !separates(*at, reader->separator))
        return SURRO_FAIL(ctx, SURRO_INVALID, "line %zu: text follows a closing quote",
                          reader->line);
    reader->at = at;
    return SURRO_OK;
}

static surro_status read_cell(surro_context *ctx, row_reader *reader, cell *found)
{
    const char *start = reader->at = skip_blanks(reader->at, reader->separator), *end = start;
    if (*start == '"') return read_quoted(ctx, reader, found);
    while (!ends_line(*end) && !separates(*end, reader->separator)) end++;
    reader->at = end;
    while (end > start && is_blank(end[-1], reader->separator)) end--;
    *found = (cell){start, (size_t)(end - start), false};
    return SURRO_OK;
}

static surro_status read_cells(surro_context *ctx, row_reader *reader)
{
    for (reader->count = 0;; reader->at++) {
        cell found;
        SURRO_TRY(read_cell(ctx, reader, &found));
        if (reader->separator == ' ' && !found.length && !found.quoted) return SURRO_OK;
        if (reader->count < reader->capacity) reader->cells[reader->count] = found;
        reader->count++;
        if (found.length) reader->filled = reader->count;
        if (ends_line(*reader->at)) return SURRO_OK;
    }
}

surro_status read_row(surro_context *ctx, row_reader *reader)
{
    for (reader->filled = 0; !reader->filled && *reader->at; skip_line(reader)) {
        reader->line = reader->next_line;
        const char *start = skip_blanks(reader->at, ' ');
        if (is_comment(start)) reader->comment = start + 1;
        else SURRO_TRY(read_cells(ctx, reader));
    }
    return SURRO_OK;
}

/* The separator that comes first in this order and stands outside quotes in one line. */
static char separator_of_line(const char *line)
{
    static const char order[] = ";\t,| ";
    const char *best = strchr(order, ' ');
    bool quoted = false;
    for (const char *at = line; *at && (quoted || !ends_line(*at)); at++) {
        quoted ^= *at == '"';
        const char *found = quoted ? NULL : strchr(order, *at);
        const bool pads = *at == '\t' && at > line && at[-1] == ',';
        if (found && found < best && !pads) best = found;
    }
    return *best;
}

char find_separator(const char *text)
{
    row_reader reader = {.at = text};
    for (; *reader.at; skip_line(&reader)) {
        const char *start = skip_blanks(reader.at, ' ');
        if (!ends_line(*start) && !is_comment(start)) break;
    }
    return separator_of_line(reader.at);
}

static bool marks_missing(const char *text)
{
    static const char *const marks[] = {"", "NA", "N/A", "#N/A", "null", "None"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (strcasecmp(text, marks[i]) == 0) return true;
    return false;
}

/* The cell as strtod would have it; false if it cannot be a number. */
static bool spell_plainly(const cell *from, char decimal, char *plain)
{
    const char *at = from->text, *end = at + from->length;
    while (at < end && *at == ' ') at++;
    while (end > at && end[-1] == ' ') end--;
    if (end - at >= LONGEST_NUMBER) return false;
    for (; at < end; at++) {
        char c = *at;
        if (c == 'x' || c == 'X' || (c == '.' && decimal != '.')) return false;
        if (c == decimal) c = '.';
        if (c == 'D' || c == 'd') c = 'e';
        if (end - at >= 3 && strncmp(at, "\xE2\x88\x92", 3) == 0) c = '-', at += 2; /* U+2212 */
        *plain++ = c;
    }
    *plain = '\0';
    return true;
}

cell_type read_number(const surro_context *ctx, const cell *from, char decimal, double *number)
{
    char plain[LONGEST_NUMBER], *end = NULL;
    *number = NAN;
    if (!spell_plainly(from, decimal, plain)) return CELL_TEXT;
    const double parsed = parse_double(ctx, plain, &end);
    if (end == plain || *end) return marks_missing(plain) ? CELL_MISSING : CELL_TEXT;
    *number = parsed;
    return isfinite(parsed) ? CELL_NUMBER : CELL_MISSING;
}

bool is_number(const surro_context *ctx, const cell *from)
{
    double number = 0;
    return read_number(ctx, from, '.', &number) == CELL_NUMBER ||
           read_number(ctx, from, ',', &number) == CELL_NUMBER;
}

char *cell_text(surro_pool *pool, const cell *from)
{
    char *text = surro_allocate(pool, from->length + 1, 1);
    for (size_t i = 0, length = 0; text && i < from->length; i++) {
        text[length++] = from->text[i];
        i += from->quoted && from->text[i] == '"';
    }
    return text;
}
