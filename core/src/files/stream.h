/* A file as UTF-8, a piece at a time, so that a table never has to be in memory as text. */
#ifndef FILES_STREAM_H
#define FILES_STREAM_H

#include <iconv.h>
#include <stdio.h>
#include <surro/pool.h>

typedef struct text_stream {
    char *text; /* the piece in hand, with a NUL after it */
    size_t length;
    bool has_ended;

    FILE *file;
    size_t capacity, bytes_read;
    const char *encoding; /* NULL if the bytes are taken as they come */
    iconv_t converter;
    char *raw; /* read, and not yet converted */
    size_t raw_length;
} text_stream;

/* Reads the first piece. Without an `encoding`, UTF-16 and UTF-32 are known by their first bytes.
 * It drops a byte-order mark, and refuses what is not text. The stream lives in `pool`. */
surro_status open_text(surro_context *ctx, surro_pool *pool, FILE *file, const char *encoding,
                       text_stream **stream);

/* Drops the first `used` bytes of the piece, and adds at least as many as are left. */
surro_status read_more_text(surro_context *ctx, text_stream *stream, size_t used);

/* A copy of some bytes of a stream as UTF-8; if they are not that, they are Windows-1252. */
char *as_utf8(surro_pool *pool, const char *bytes, size_t length);

#endif
