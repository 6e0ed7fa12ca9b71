#include "base/text.h"

#include "base/context.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/matrix.h>

enum { MOST_LISTED = 16, ROOM_FOR_MORE = 32, LONGEST_COMPARED = 64 };

void list_item(listing *list, const char *format, ...)
{
    char item[sizeof list->text];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(item, sizeof item, format, arguments);
    va_end(arguments);
    const size_t used = strlen(list->text), room = sizeof list->text - used;
    const bool fits = length >= 0 && (size_t)length + ROOM_FOR_MORE + 2 < room;
    if (fits && list->shown == list->count && list->shown < MOST_LISTED) {
        (void)snprintf(list->text + used, room, "%s%.*s", list->shown ? ", " : "", length, item);
        list->shown++;
    }
    list->count++;
}

const char *listing_text(listing *list)
{
    const size_t used = strlen(list->text);
    if (list->shown < list->count)
        (void)snprintf(list->text + used, sizeof list->text - used, " and %zu more",
                       list->count - list->shown);
    return list->text;
}

double parse_double(const surro_context *ctx, const char *text, char **end)
{
    return strtod_l(text, end, ctx->root->c_locale);
}

/* The bytes in the character at `text`, or 0 if it is not well formed. */
static size_t utf8_width(const unsigned char *text, size_t length)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t width = text[0] >= 0xF0 ? 4 : text[0] >= 0xE0 ? 3 : 2;
    if (text[0] < 0xC0 || text[0] > 0xF4 || width > length) return 0;
    uint32_t code = text[0] & (0x7FU >> width);
    for (size_t i = 1; i < width; i++) {
        if ((text[i] & 0xC0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return code >= least[width] && code <= 0x10FFFF && !surrogate ? width : 0;
}

bool is_utf8(const char *text, size_t length)
{
    const unsigned char *bytes = (const unsigned char *)text;
    for (size_t i = 0; i < length;) {
        const size_t width = bytes[i] < 0x80 ? 1 : utf8_width(bytes + i, length - i);
        if (!width) return false;
        i += width;
    }
    return true;
}

/* FNV-1a */
static uint64_t hash_of(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++) hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    return hash;
}

static const char *repeated_by_pairs(const char *const *names, size_t count)
{
    for (size_t i = 1; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (strcmp(names[i], names[j]) == 0) return names[i];
    return NULL;
}

const char *repeated_name(const char *const *names, size_t count)
{
    SURRO_SCRATCH(scratch);
    const size_t room = 2 * count + 1;
    const char **seen = SURRO_NEW(scratch, const char *, room);
    if (!seen) return repeated_by_pairs(names, count); /* slow, but it needs no memory */
    for (size_t i = 0; i < count; i++) {
        size_t slot = hash_of(names[i]) % room;
        for (; seen[slot]; slot = (slot + 1) % room)
            if (strcmp(seen[slot], names[i]) == 0) return names[i];
        seen[slot] = names[i];
    }
    return NULL;
}

const char **numbered_names(surro_pool *pool, const char *prefix, size_t count)
{
    const char **names = SURRO_NEW(pool, const char *, count);
    for (size_t i = 0; names && i < count; i++)
        names[i] = surro_format(pool, "%s%zu", prefix, i + 1);
    return names;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Edits, among them swaps of neighbours, that turn one name into the other; case is free. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t m = strnlen(a, LONGEST_COMPARED), n = strnlen(b, LONGEST_COMPARED);
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= m; i++) cost[i][0] = i;
    for (size_t j = 0; j <= n; j++) cost[0][j] = j;
    for (size_t i = 1; i <= m; i++)
        for (size_t j = 1; j <= n; j++) {
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                smaller(cost[i - 1][j - 1] + differ, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

/* The one name that is a likely misspelling of `name`, or NULL. */
static const char *closest_name(const char *name, const char *const *names, size_t count)
{
    const char *closest = NULL;
    size_t least = (strlen(name) + 1) / 3 + 1;
    for (size_t i = 0; i < count; i++) {
        const size_t distance = edit_distance(name, names[i]);
        if (distance == least) closest = NULL;
        if (distance < least) closest = names[i], least = distance;
    }
    return closest;
}

surro_status surro_find_name(surro_context *ctx, const char *what, const char *name,
                             const char *const *names, size_t count, size_t *position)
{
    for (*position = 0; *position < count; ++*position)
        if (strcmp(name, names[*position]) == 0) return SURRO_OK;
    const char *closest = closest_name(name, names, count);
    if (closest)
        return SURRO_FAIL(ctx, SURRO_INVALID, "unknown %s '%s'; did you mean '%s'?", what, name,
                          closest);
    listing known = {0};
    for (size_t i = 0; i < count; i++) list_item(&known, "%s", names[i]);
    return SURRO_FAIL(ctx, SURRO_INVALID, "unknown %s '%s'; %s%s", what, name,
                      count ? "the choices are " : "there is none", listing_text(&known));
}
