#include "files/cells.h"

#include "files/stream.h"

#include <string.h>

static bool ends_line(char c)
{
    return c == '\0' || c == '\n' || c == '\r';
}

static bool is_of_blanks(char separator)
{
    return separator == BLANKS || separator == WIDE_BLANKS;
}

/* Form feeds, and the Ctrl-Z that ends a file from DOS, are blank too. */
static bool is_blank(char c, char separator)
{
    return c == ' ' || (c == '\t' && separator != '\t') || c == '\f' || c == '\x1A';
}

static bool separates(const char *at, char separator)
{
    if (!is_of_blanks(separator)) return *at == separator;
    return is_blank(*at, separator) &&
           (separator == BLANKS || *at == '\t' || is_blank(at[1], separator));
}

static const char *skip_blanks(const char *at, char separator)
{
    while (is_blank(*at, separator)) at++;
    return at;
}

static void skip_line(row_reader *reader)
{
    const char *at = reader->at;
    while (!ends_line(*at)) at++;
    const size_t returns =
        at[0] == '\r' && at[1] == '\r' && at[2] == '\n' ? 2 : at[0] == '\r' && at[1] == '\n';
    reader->at = at + returns + (*at != '\0');
    reader->next_line++;
}

/* The length of the mark that starts a comment, or 0. A line that starts with a spreadsheet's error
 * value, such as #N/A, is a run. */
static size_t comment_mark(const char *at)
{
    if (*at == '%' || *at == '!') return (unsigned char)at[1] <= ' ' || at[1] == *at; /* not %C */
    if (*at != '#') return at[0] == '/' && at[1] == '/' ? 2 : 0;
    const size_t word = strspn(at, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return strncmp(at, "#N/A", 4) != 0 && !(word > 3 && (at[word] == '!' || at[word] == '?'));
}

static cell read_quoted(row_reader *reader)
{
    const char *start = reader->at + 1, *at = start;
    for (; *at && !(at[0] == '"' && at[1] != '"'); at += *at == '"' ? 2 : 1)
        reader->next_line += *at == '\n';
    const cell found = {start, (size_t)(at - start), true};
    if (!*at) reader->fault = "a quote is not closed";
    else at = is_of_blanks(reader->separator) ? at + 1 : skip_blanks(at + 1, reader->separator);
    if (!ends_line(*at) && !separates(at, reader->separator))
        reader->fault = "text follows a closing quote";
    reader->at = at;
    return found;
}

static cell read_cell(row_reader *reader)
{
    const char separator = reader->separator;
    const char *start = reader->at = skip_blanks(reader->at, separator), *end = start;
    if (*start == '"') return read_quoted(reader);
    const char *stops =
        is_of_blanks(separator) ? " \t\f\x1A\r\n" : (const char[]){separator, '\r', '\n', 0};
    for (;; end++) {
        end += strcspn(end, stops);
        if (ends_line(*end) || separates(end, separator)) break;
    }
    reader->at = end;
    while (end > start && is_blank(end[-1], separator)) end--;
    return (cell){start, (size_t)(end - start), false};
}

static void read_cells(row_reader *reader)
{
    for (reader->count = 0;; reader->at++) {
        const cell found = read_cell(reader);
        if (is_of_blanks(reader->separator) && !found.length && !found.quoted) return;
        if (reader->count < reader->capacity) reader->cells[reader->count] = found;
        reader->count++;
        if (found.length || reader->fault) reader->filled = reader->count;
        if (ends_line(*reader->at) || reader->fault) return;
    }
}

static void pass_comment(row_reader *reader, const char *text)
{
    row_reader cells = {.at = text, .separator = reader->separator};
    if (reader->capacity > 1) read_cells(&cells);
    const bool ends_in_digit = cells.at > text && cells.at[-1] >= '0' && cells.at[-1] <= '9';
    if (ends_in_digit && cells.count == reader->capacity && *text != ' ' && !reader->hidden_run)
        reader->hidden_run = reader->line;
    reader->comments[1] = reader->comments[0];
    reader->comments[0] = text;
}

void read_row(row_reader *reader)
{
    reader->fault = NULL;
    reader->empty_line = 0;
    for (reader->filled = 0; !reader->filled && *reader->at; skip_line(reader)) {
        reader->line = reader->next_line;
        const char *start = skip_blanks(reader->at, BLANKS);
        const size_t mark = comment_mark(start);
        if (mark) pass_comment(reader, start + mark);
        else read_cells(reader);
        if (!mark && !reader->filled && reader->count > 1 && reader->count == reader->capacity)
            reader->empty_line = reader->line;
    }
}

char *cell_text(surro_pool *pool, const cell *from)
{
    char *text = as_utf8(pool, from->text, from->length), *out = text;
    for (const char *in = text; text && *in;
         in += from->quoted && in[0] == '"' && in[1] == '"' ? 2 : 1)
        *out++ = *in;
    if (text) *out = '\0';
    return text;
}
