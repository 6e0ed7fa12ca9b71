/* Whole files in and out. */
#ifndef FILES_FILE_H
#define FILES_FILE_H

#include <stdio.h>
#include <surro/pool.h>

/* Has a NUL after its last byte. */
typedef struct byte_text {
    char *bytes;
    size_t length;
} byte_text;

surro_status read_file(surro_context *ctx, surro_pool *pool, const char *path, byte_text *text);
surro_status read_stream(surro_context *ctx, surro_pool *pool, FILE *stream, byte_text *text);

/* Turns UTF-16 and Windows-1252 into UTF-8, drops a byte-order mark, and refuses binary data. */
surro_status decode_text(surro_context *ctx, surro_pool *pool, byte_text *text);

typedef surro_status file_writer(surro_context *ctx, FILE *stream, const void *data);

/* Writes beside `path` and renames, so that a failure leaves the old file as it was. */
surro_status replace_file(surro_context *ctx, const char *path, file_writer *write,
                          const void *data);

/* Fails if anything written to the stream was lost. */
surro_status flush_stream(surro_context *ctx, FILE *stream);

#endif
