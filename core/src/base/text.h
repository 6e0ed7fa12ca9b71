/* Text for messages, and numbers as text in any locale. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include <stdarg.h>
#include <surro/pool.h>

char *format_arguments(surro_pool *pool, const char *format, va_list arguments) SURRO_PRINTF(2, 0);

/* A list for a message, such as "3, 7, 9 and 12 more". Start from all zeros. */
typedef struct listing {
    size_t count, shown;
    char text[400];
} listing;

void list_item(listing *list, const char *format, ...) SURRO_PRINTF(2, 3);
/* Call it once, after the last item. */
const char *listing_text(listing *list);

/* strtod with a decimal point, whatever the program's locale. */
double parse_double(const surro_context *ctx, const char *text, char **end);

bool is_utf8(const char *text, size_t length);

#endif
