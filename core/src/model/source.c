/* Fills the blanks of code, and keeps each definition once. */
#include "model/source.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, NUMBER_SIZE = 32 };

#define WORD "abcdefghijklmnopqrstuvwxyz_0123456789"

typedef struct definition {
    const char *name, *code; /* the latter still has @ */
    size_t length;
    struct definition *next;
} definition;

/* Makes room for so many more bytes and a NUL. */
static bool reserve(surro_pool *pool, surro_lines *lines, size_t more)
{
    if (lines->length + more < lines->room) return true;
    const size_t room = 2 * (lines->length + more) + 1;
    char *text = surro_allocate(pool, room, 1);
    if (!text) return false;
    if (lines->text) memcpy(text, lines->text, lines->length);
    *lines = (surro_lines){text, lines->length, room};
    return true;
}

static void append(surro_pool *pool, surro_lines *lines, const char *text, size_t length)
{
    if (!reserve(pool, lines, length)) return;
    memcpy(lines->text + lines->length, text, length);
    lines->length += length;
}

static void append_text(surro_pool *pool, surro_lines *lines, const char *text)
{
    if (text) append(pool, lines, text, strlen(text));
}

void surro_source_print(surro_source *source, surro_lines *lines, const char *format, ...)
{
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    const size_t length = (unsigned)vsnprintf(NULL, 0, format, arguments);
    if (length > INT32_MAX) source->mistake = "a text cannot be printed";
    else if (reserve(source->pool, lines, length))
        lines->length += (size_t)vsnprintf(lines->text + lines->length, length + 1, format, again);
    va_end(again);
    va_end(arguments);
}

/* Short if that keeps the bits, and never an integer, which would divide as one. */
static const char *spell_number(double number, char text[NUMBER_SIZE])
{
    if (!isfinite(number)) return isnan(number) ? "NAN" : number > 0 ? "HUGE_VAL" : "-HUGE_VAL";
    (void)snprintf(text, NUMBER_SIZE, "%.15g", number);
    if (strtod(text, NULL) != number) (void)snprintf(text, NUMBER_SIZE, "%.17g", number);
    if (!strpbrk(text, ".e")) memcpy(text + strlen(text), ".0", sizeof ".0");
    return text;
}

void print_number(surro_source *source, surro_lines *lines, double number)
{
    char text[NUMBER_SIZE];
    append_text(source->pool, lines, spell_number(number, text));
}

/* Takes code that was built in `scratch`, and with it any failure to allocate. */
static const char *keep(surro_source *source, const char *stem, const surro_pool *scratch,
                        const surro_lines *code)
{
    surro_pool *pool = source->pool;
    if (!pool->refused) pool->refused = scratch->refused;
    if (pool->refused || !code->text) return "";
    for (const definition *old = source->first; old; old = old->next)
        if (old->length == code->length && strcmp(old->code, code->text) == 0) return old->name;
    const definition made = {surro_format(pool, "%s_%s_%zu", source->prefix, stem, ++source->count),
                             surro_duplicate(pool, code->text, code->length + 1, 1), code->length};
    definition *kept = surro_duplicate(pool, &made, 1, sizeof made);
    if (pool->refused) return "";
    *(source->last ? &source->last->next : &source->first) = kept;
    source->last = kept;
    return kept->name;
}

/* Adds the items of an array or of one row, `step` apart, in lines that start at `indent`. */
static void append_items(surro_pool *pool, surro_lines *code, const surro_blank *items, size_t step,
                         int indent)
{
    size_t column = (size_t)indent;
    for (size_t i = 0; items->data && i < items->count; i++) {
        char text[NUMBER_SIZE];
        const char *item = text;
        if (items->type == SURRO_C_SIZES)
            (void)snprintf(text, sizeof text, "%zu", ((const size_t *)items->data)[i * step]);
        else item = spell_number(((const double *)items->data)[i * step], text);
        const bool wraps = column + strlen(item) + 2 > LINE_WIDTH;
        if (wraps) append(pool, code, ",\n     ", 2 + (size_t)indent), column = (size_t)indent;
        else if (i > 0) append_text(pool, code, ", ");
        append_text(pool, code, item);
        column += strlen(item) + 2;
    }
}

static void append_matrix(surro_pool *pool, surro_lines *code, const surro_matrix *m)
{
    append_text(pool, code,
                surro_format(pool, "static const double @[%zu][%zu] = {\n", m->rows, m->columns));
    for (size_t i = 0; i < m->rows; i++) {
        const surro_blank row = surro_c_doubles("row", m->values + i, m->columns);
        append_text(pool, code, "    {");
        append_items(pool, code, &row, m->stride, 5);
        append_text(pool, code, "},\n");
    }
}

static const char *define_array(surro_source *source, const surro_blank *array)
{
    SURRO_SCRATCH(scratch);
    surro_lines code = {0};
    const surro_matrix *m = array->type == SURRO_C_MATRIX ? array->data : NULL;
    if (!source->mistake && (!array->data || (m ? m->rows * m->columns : array->count) == 0))
        source->mistake = surro_format(source->pool, "the array $%s is empty", array->name);
    if (m) append_matrix(scratch, &code, m);
    else {
        append_text(scratch, &code,
                    surro_format(scratch, "static const %s @[%zu] = {\n    ",
                                 array->type == SURRO_C_SIZES ? "int" : "double", array->count));
        append_items(scratch, &code, array, 1, 4);
        append_text(scratch, &code, "\n");
    }
    append_text(scratch, &code, "};\n");
    return keep(source, array->name, scratch, &code);
}

static const char *text_of(surro_source *source, surro_pool *scratch, const surro_blank *blank)
{
    char text[NUMBER_SIZE];
    if (blank->type == SURRO_C_CODE) return blank->data;
    if (blank->type == SURRO_C_SIZE) return surro_format(scratch, "%zu", blank->count);
    if (blank->type != SURRO_C_NUMBER) return define_array(source, blank);
    return surro_format(scratch, "%s", spell_number(blank->number, text));
}

static const surro_blank *find_blank(const surro_blank *blanks, const char *name, size_t length)
{
    for (; blanks && blanks->name; blanks++)
        if (strlen(blanks->name) == length && memcmp(blanks->name, name, length) == 0)
            return blanks;
    return NULL;
}

const char *surro_source_define(surro_source *source, const char *stem, const char *code,
                                const surro_blank *blanks)
{
    SURRO_SCRATCH(scratch);
    surro_lines filled = {0};
    for (const char *sign; (sign = strchr(code, '$'));) {
        const size_t length = strspn(sign + 1, WORD);
        const surro_blank *blank = find_blank(blanks, sign + 1, length);
        append(scratch, &filled, code, (size_t)(sign - code));
        if (blank) append_text(scratch, &filled, text_of(source, scratch, blank));
        else if (!source->mistake)
            source->mistake = surro_format(source->pool, "nothing fills %.*s in '%s'",
                                           (int)length + 1, sign, stem);
        code = sign + 1 + length;
    }
    append_text(scratch, &filled, code);
    return keep(source, stem, scratch, &filled);
}

void print_definitions(surro_source *source, surro_lines *lines)
{
    for (const definition *next = source->first; next; next = next->next) {
        const char *code = next->code;
        for (const char *sign; (sign = strchr(code, '@')); code = sign + 1) {
            append(source->pool, lines, code, (size_t)(sign - code));
            append_text(source->pool, lines, next->name);
        }
        append_text(source->pool, lines, code);
        append_text(source->pool, lines, "\n");
    }
}

surro_status check_source(surro_context *ctx, const surro_source *source)
{
    SURRO_TRY(surro_allocated(ctx, source->pool));
    if (!source->mistake) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "a plugin's 'write_c' is wrong: %s", source->mistake);
}
