#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static surro_status fail_at(surro_context *ctx, const char *path, int error)
{
    return SURRO_FAIL(ctx, SURRO_IO, "%s: %s", path, strerror(error));
}

bool is_token(const char *text)
{
    return strspn(text, "0123456789abcdef") == TOKEN_LENGTH;
}

surro_status write_text(surro_context *ctx, const char *path, const char *text)
{
    FILE *stream = fopen(path, "we");
    if (!stream) return fail_at(ctx, path, errno);
    const int error = fputs(text, stream) < 0 ? errno : 0;
    if (fclose(stream) != 0) return fail_at(ctx, path, errno);
    return error ? fail_at(ctx, path, error) : SURRO_OK;
}

/* The end of a file. One that is not there, or not yet, reads as empty. */
static surro_status read_end(surro_context *ctx, const char *folder, const char *name, char *text,
                             size_t size)
{
    SURRO_SCRATCH(scratch);
    const char *path = surro_format(scratch, "%s/%s", folder, name);
    SURRO_TRY(surro_allocated(ctx, scratch));
    memset(text, 0, size);
    int error = 0;
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        error = errno;
    } else {
        const off_t length = lseek(file, 0, SEEK_END), most = (off_t)size - 1;
        if (length < 0 || pread(file, text, size - 1, length > most ? length - most : 0) < 0)
            error = errno;
        close(file);
    }
    const bool absent = error == ENOENT || error == ENOTDIR || error == ESTALE;
    return error && !absent ? fail_at(ctx, path, error) : SURRO_OK;
}

surro_status write_ticket(surro_context *ctx, const task *item)
{
    SURRO_SCRATCH(scratch);
    const char *path = surro_format(scratch, "%s/" TICKET_FILE, item->job->folder);
    const char *text = surro_format(scratch, TICKET_FORMAT " %s %zu %zu\n", item->array->token,
                                    item->index, item->array->size);
    SURRO_TRY(surro_allocated(ctx, scratch));
    return write_text(ctx, path, text);
}

surro_status read_ticket(surro_context *ctx, const char *folder, ticket *found)
{
    char text[256];
    *found = (ticket){0};
    SURRO_TRY(read_end(ctx, folder, TICKET_FILE, text, sizeof text));
    if (!strchr(text, '\n')) return SURRO_OK; /* cut short, so sbatch never ran */
    char *rest = text + sizeof TICKET_FORMAT;
    if (strncmp(text, TICKET_FORMAT " ", sizeof TICKET_FORMAT) == 0 && is_token(rest)) {
        memcpy(found->token, rest, TOKEN_LENGTH);
        found->index = strtoul(rest + TOKEN_LENGTH, &rest, 10);
        found->size = strtoul(rest, &rest, 10);
        if (*rest == '\n' && found->index < found->size && found->size <= LARGEST_ARRAY)
            return SURRO_OK;
    }
    return SURRO_FAIL(ctx, SURRO_INVALID, "%s/" TICKET_FILE " is damaged, or from a later version",
                      folder);
}

surro_status withdraw_ticket(surro_context *ctx, const task *item, bool *withdrawn)
{
    SURRO_SCRATCH(scratch);
    const char *path = surro_format(scratch, "%s/surro.%s", item->job->folder, item->array->token);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const int file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    *withdrawn = true;
    if (file >= 0) return close(file) == 0 ? SURRO_OK : fail_at(ctx, path, errno);
    if (errno == ENOENT) return SURRO_OK; /* the job's folder is gone, and the ticket with it */
    if (errno != EEXIST && errno != EISDIR) return fail_at(ctx, path, errno);
    struct stat about;
    *withdrawn = stat(path, &about) == 0 && S_ISREG(about.st_mode);
    return SURRO_OK;
}

surro_status read_outcome(surro_context *ctx, const task *item, outcome *found)
{
    SURRO_SCRATCH(scratch);
    const char *name = surro_format(scratch, "surro.%s/status", item->array->token);
    const char *output = surro_format(scratch, "%s/" SURRO_JOB_OUTPUT, item->job->folder);
    SURRO_TRY(surro_allocated(ctx, scratch));
    char text[128], how[8], bytes[24];
    *found = (outcome){0};
    SURRO_TRY(read_end(ctx, item->job->folder, name, text, sizeof text));
    if (!strchr(text, '\n') || sscanf(text, "%7s %31s %23s", how, found->seconds, bytes) != 3)
        return SURRO_OK;
    found->known = true;
    found->timed_out = strcmp(how, "timeout") == 0;
    found->exit_status = found->timed_out ? 0 : (int)strtol(found->seconds, NULL, 10);
    struct stat about;
    const off_t seen = stat(output, &about) == 0 ? about.st_size : 0;
    found->output_is_late = seen < strtoll(bytes, NULL, 10);
    return SURRO_OK;
}

surro_status read_log(surro_context *ctx, const task *item, char *text, size_t size)
{
    return read_end(ctx, item->job->folder, LOG_FILE, text, size);
}
