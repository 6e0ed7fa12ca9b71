#include "base/text.h"

#include "base/context.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LISTED = 16, ROOM_FOR_MORE = 32 };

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
