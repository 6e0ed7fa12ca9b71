#include "files/file.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <surro/table.h>
#include <sys/stat.h>
#include <unistd.h>

static surro_status system_error(surro_context *ctx)
{
    return SURRO_FAIL(ctx, SURRO_IO, "%s", strerror(errno));
}

static void close_file(void *file)
{
    (void)fclose(file);
}

surro_status open_file(surro_context *ctx, surro_pool *pool, const char *path, FILE **file)
{
    struct stat about;
    *file = fopen(path, "rbe");
    if (*file) surro_pool_own(pool, *file, close_file);
    SURRO_TRY(surro_allocated(ctx, pool));
    const bool is_folder = *file && fstat(fileno(*file), &about) == 0 && S_ISDIR(about.st_mode);
    if (*file && !is_folder) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_IO, "cannot read %s: %s", path,
                      strerror(is_folder ? EISDIR : errno));
}

surro_status flush_stream(surro_context *ctx, FILE *stream)
{
    return fflush(stream) != 0 || ferror(stream) ? system_error(ctx) : SURRO_OK;
}

static surro_status write_and_close(surro_context *ctx, FILE *stream, bool to_disk,
                                    file_writer *write, const void *data)
{
    surro_status status = write(ctx, stream, data);
    if (status == SURRO_OK) status = flush_stream(ctx, stream);
    if (status == SURRO_OK && to_disk && fsync(fileno(stream)) != 0) status = system_error(ctx);
    if (fclose(stream) != 0 && status == SURRO_OK) status = system_error(ctx);
    return status;
}

/* Not mkstemp, whose files ignore the umask. */
static FILE *create_beside(const char *path, char *temporary)
{
    for (int attempt = 0; attempt < 100; attempt++) {
        errno = ENAMETOOLONG;
        if (snprintf(temporary, PATH_MAX, "%s.%d-%d.tmp", path, getpid(), attempt) >= PATH_MAX)
            break;
        FILE *stream = fopen(temporary, "wbxe");
        if (stream || errno != EEXIST) return stream;
    }
    return NULL;
}

static surro_status write_file(surro_context *ctx, const char *path, file_writer *write,
                               const void *data)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) { /* a pipe or a device must not be replaced */
        FILE *stream = fopen(path, "wbe");
        return stream ? write_and_close(ctx, stream, false, write, data) : system_error(ctx);
    }
    char target[PATH_MAX], temporary[PATH_MAX];
    if (exists && (!realpath(path, target) || access(target, W_OK) != 0)) return system_error(ctx);
    if (exists) path = target; /* a link stays a link */
    FILE *stream = create_beside(path, temporary);
    if (!stream) return system_error(ctx);
    if (exists) (void)fchmod(fileno(stream), old.st_mode & 0777); /* some file systems cannot */
    surro_status status = write_and_close(ctx, stream, true, write, data);
    if (status == SURRO_OK && rename(temporary, path) != 0) status = system_error(ctx);
    if (status != SURRO_OK) (void)unlink(temporary);
    return status;
}

surro_status replace_file(surro_context *ctx, const char *path, file_writer *write,
                          const void *data)
{
    SURRO_TRY_AT(ctx, write_file(ctx, path, write, data), "cannot write %s", path);
    return SURRO_OK;
}

typedef struct byte_span {
    const char *bytes;
    size_t length;
} byte_span;

static surro_status write_bytes(surro_context *ctx, FILE *stream, const void *data)
{
    const byte_span *span = data;
    return fwrite(span->bytes, 1, span->length, stream) == span->length ? SURRO_OK
                                                                        : system_error(ctx);
}

surro_status surro_replace_file(surro_context *ctx, const char *path, const char *bytes,
                                size_t length)
{
    return replace_file(ctx, path, write_bytes, &(byte_span){bytes, length});
}
