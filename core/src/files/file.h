/* Whole files in and out. */
#ifndef FILES_FILE_H
#define FILES_FILE_H

#include <stdio.h>
#include <surro/pool.h>

/* To read; the pool closes it. */
surro_status open_file(surro_context *ctx, surro_pool *pool, const char *path, FILE **file);

typedef surro_status file_writer(surro_context *ctx, FILE *stream, const void *data);

/* Writes beside `path` and renames, so that a failure leaves the old file as it was. */
surro_status replace_file(surro_context *ctx, const char *path, file_writer *write,
                          const void *data);

/* Fails if anything written to the stream was lost. */
surro_status flush_stream(surro_context *ctx, FILE *stream);

#endif
