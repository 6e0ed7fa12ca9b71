/* From the bytes of a file to UTF-8. */
#include "base/text.h"
#include "files/file.h"

#include <iconv.h>
#include <string.h>

static bool starts_with(const byte_text *text, const char *prefix)
{
    return strncmp(text->bytes, prefix, strlen(prefix)) == 0;
}

/* NULL for UTF-8. Without a mark, UTF-16 shows in the zero halves of the first characters. */
static const char *find_encoding(const byte_text *text)
{
    const char *b = text->bytes;
    if (starts_with(text, "\xFF\xFE") || starts_with(text, "\xFE\xFF")) return "UTF-16";
    if (text->length >= 4 && b[0] && !b[1] && b[2] && !b[3]) return "UTF-16LE";
    if (text->length >= 4 && !b[0] && b[1] && !b[2] && b[3]) return "UTF-16BE";
    return is_utf8(b, text->length) ? NULL : "WINDOWS-1252";
}

static surro_status convert(surro_context *ctx, surro_pool *pool, const char *encoding,
                            byte_text *text)
{
    char *converted =
        surro_allocate(pool, text->length + 1, 3); /* the most that a byte can become */
    SURRO_TRY(surro_allocated(ctx, pool));
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "this system cannot read %s; save it as UTF-8",
                          encoding);
    char *in = text->bytes, *out = converted;
    size_t in_left = text->length, out_left = 3 * text->length;
    const size_t result = iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (result == (size_t)-1)
        return SURRO_FAIL(ctx, SURRO_INVALID, "byte %zu is not %s text; save the file as UTF-8",
                          text->length - in_left + 1, encoding);
    *text = (byte_text){converted, (size_t)(out - converted)};
    return SURRO_OK;
}

surro_status decode_text(surro_context *ctx, surro_pool *pool, byte_text *text)
{
    if (starts_with(text, "PK\x03\x04") || starts_with(text, "\xD0\xCF\x11\xE0"))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "this is a workbook or an archive, not text; save the sheet as CSV");
    const char *encoding = find_encoding(text);
    const bool wide = encoding && strncmp(encoding, "UTF-16", 6) == 0;
    if (wide) SURRO_TRY(convert(ctx, pool, encoding, text));
    if (strlen(text->bytes) != text->length)
        return SURRO_FAIL(ctx, SURRO_INVALID, "this is binary data, not text");
    if (encoding && !wide) SURRO_TRY(convert(ctx, pool, encoding, text));
    while (starts_with(text, "\xEF\xBB\xBF"))
        *text = (byte_text){text->bytes + 3, text->length - 3};
    return SURRO_OK;
}
