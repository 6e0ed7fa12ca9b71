#include "files/stream.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <sys/stat.h>

#define MOST_FILE_BYTES ((size_t)4 << 30)

/* No byte of any encoding becomes more than GROWTH bytes of UTF-8. */
enum { PIECE = 1 << 18, GROWTH = 4 };

static bool starts_with(const char *text, size_t length, const char *mark, size_t size)
{
    return length >= size && memcmp(text, mark, size) == 0;
}

#define STARTS_WITH(stream, mark)                                                                  \
    starts_with((stream)->raw, (stream)->raw_length, mark, sizeof(mark) - 1)

static surro_status refuse_other_formats(surro_context *ctx, const text_stream *stream)
{
    const char *what = NULL;
    if (STARTS_WITH(stream, "PK\x03\x04") || STARTS_WITH(stream, "\xD0\xCF\x11\xE0"))
        what = "a workbook or an archive, not text; save the sheet as CSV";
    if (STARTS_WITH(stream, "\x1F\x8B") || STARTS_WITH(stream, "\x28\xB5\x2F\xFD") ||
        STARTS_WITH(stream, "\xFD\x37zXZ"))
        what = "compressed; unpack it, or pipe it in and give - as the file";
    if (STARTS_WITH(stream, "%PDF-")) what = "a PDF document, not a table; save the numbers as CSV";
    if (STARTS_WITH(stream, "<?xml") || STARTS_WITH(stream, "<html") ||
        STARTS_WITH(stream, "<!DOC"))
        what = "XML or a web page, as some programs save a workbook; save the sheet as CSV";
    return what ? SURRO_FAIL(ctx, SURRO_INVALID, "this is %s", what) : SURRO_OK;
}

/* Without a mark, UTF-16 shows in the zero halves of most of the first characters. */
static const char *find_encoding(const text_stream *stream)
{
    if (STARTS_WITH(stream, "\xFF\xFE\0\0") || STARTS_WITH(stream, "\0\0\xFE\xFF")) return "UTF-32";
    if (STARTS_WITH(stream, "\xFF\xFE") || STARTS_WITH(stream, "\xFE\xFF")) return "UTF-16";
    const size_t pairs = (stream->raw_length < 512 ? stream->raw_length : 512) / 2;
    size_t little = 0, big = 0;
    for (const char *pair = stream->raw; pair < stream->raw + 2 * pairs; pair += 2) {
        little += pair[0] && !pair[1];
        big += !pair[0] && pair[1];
    }
    return 2 * little > pairs ? "UTF-16LE" : 2 * big > pairs ? "UTF-16BE" : NULL;
}

static surro_status refuse_size(surro_context *ctx)
{
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "the file is larger than the limit of %zu GiB; use a part of its rows",
                      MOST_FILE_BYTES >> 30);
}

static surro_status read_raw(surro_context *ctx, text_stream *stream)
{
    const size_t got =
        fread(stream->raw + stream->raw_length, 1, PIECE - stream->raw_length, stream->file);
    const int error = ferror(stream->file) ? errno : 0;
    SURRO_TRY(surro_check_cancelled(ctx));
    if (error) return SURRO_FAIL(ctx, SURRO_IO, "%s", strerror(error));
    stream->raw_length += got;
    stream->bytes_read += got;
    return stream->bytes_read > MOST_FILE_BYTES ? refuse_size(ctx) : SURRO_OK;
}

static surro_status make_room(surro_context *ctx, text_stream *stream)
{
    const size_t needed = stream->length + GROWTH * stream->raw_length + 1;
    if (needed <= stream->capacity) return SURRO_OK;
    char *grown = realloc(stream->text, needed + needed / 2);
    if (!grown)
        return SURRO_FAIL(ctx, SURRO_MEMORY, "out of memory after %zu bytes", stream->bytes_read);
    stream->text = grown;
    stream->capacity = needed + needed / 2;
    return SURRO_OK;
}

/* Moves the raw bytes to the text, but for a character that is not whole yet. */
static surro_status decode_raw(surro_context *ctx, text_stream *stream)
{
    SURRO_TRY(make_room(ctx, stream));
    char *in = stream->raw, *const start = stream->text + stream->length, *out = start;
    size_t room = stream->capacity - stream->length - 1;
    stream->has_ended = feof(stream->file);
    if (!stream->encoding) {
        out = mempcpy(out, in, stream->raw_length);
        stream->raw_length = 0;
    } else if (iconv(stream->converter, &in, &stream->raw_length, &out, &room) == (size_t)-1 &&
               (errno != EINVAL || stream->has_ended))
        return SURRO_FAIL(ctx, SURRO_INVALID, "byte %zu is not %s text; give the right encoding",
                          stream->bytes_read - stream->raw_length + 1, stream->encoding);
    memmove(stream->raw, in, stream->raw_length);
    *out = '\0';
    stream->length += (size_t)(out - start);
    if (start + strlen(start) == out) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "this is binary data, not text; save the numbers as CSV");
}

static void close_text(void *data)
{
    const text_stream *stream = data;
    if (stream->encoding) iconv_close(stream->converter);
    free(stream->text);
}

static surro_status choose_encoding(surro_context *ctx, text_stream *stream, const char *encoding)
{
    if (!encoding) encoding = find_encoding(stream);
    if (!encoding) return SURRO_OK;
    stream->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)stream->converter == -1)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "this system has no encoding '%s'; iconv -l lists them", encoding);
    stream->encoding = encoding;
    return SURRO_OK;
}

surro_status open_text(surro_context *ctx, surro_pool *pool, FILE *file, const char *encoding,
                       text_stream **stream)
{
    struct stat about;
    if (fstat(fileno(file), &about) == 0 && (size_t)about.st_size > MOST_FILE_BYTES)
        return refuse_size(ctx);
    const text_stream empty = {.file = file, .raw = surro_allocate(pool, PIECE, 1)};
    text_stream *made = *stream = surro_duplicate(pool, &empty, 1, sizeof empty);
    if (!made) return SURRO_FAIL(ctx, SURRO_MEMORY, "out of memory");
    surro_pool_own(pool, made, close_text);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(read_raw(ctx, made));
    SURRO_TRY(refuse_other_formats(ctx, made));
    SURRO_TRY(choose_encoding(ctx, made, encoding));
    SURRO_TRY(decode_raw(ctx, made));
    size_t marks = 0;
    while (starts_with(made->text + marks, made->length - marks, "\xEF\xBB\xBF", 3)) marks += 3;
    return read_more_text(ctx, made, marks);
}

surro_status read_more_text(surro_context *ctx, text_stream *stream, size_t used)
{
    const size_t left = stream->length -= used;
    memmove(stream->text, stream->text + used, left + 1);
    while (!stream->has_ended && stream->length <= 2 * left) {
        SURRO_TRY(read_raw(ctx, stream));
        SURRO_TRY(decode_raw(ctx, stream));
    }
    return SURRO_OK;
}

char *as_utf8(surro_pool *pool, const char *bytes, size_t length)
{
    char *copy = surro_allocate(pool, length + 1, GROWTH), *out = copy, *in = (char *)bytes;
    if (!copy || is_utf8(bytes, length)) return copy ? memcpy(copy, bytes, length) : NULL;
    iconv_t converter = iconv_open("UTF-8", "WINDOWS-1252");
    const bool can_convert = (intptr_t)converter != -1;
    for (size_t room = GROWTH * length; length > 0;)
        if (!can_convert || iconv(converter, &in, &length, &out, &room) == (size_t)-1) {
            *out++ = (char)(*in & 0x80 ? '?' : *in);
            in++, length--, room--;
        }
    if (can_convert) iconv_close(converter);
    return copy;
}
