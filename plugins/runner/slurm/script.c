/* The batch script of an array: the other side of what files.h describes. */
#include "files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char body[] =
    "index=$SLURM_ARRAY_TASK_ID claim=surro.$token\n"
    "\n"
    "# The ticket may reach this node late. Once inside, only relative names are used, so nothing\n"
    "# goes to a later attempt at the same path.\n"
    "until cd \"$root/$run\" && read -r ticket <" TICKET_FILE " &&\n"
    "    [ \"$ticket\" = \"" TICKET_FORMAT " $token $index $size\" ]; do\n"
    "    [ $((latency -= 1)) -ge 0 ] || { echo \"no ticket for this task in $root/$run\"; exit 1; "
    "}\n"
    "    sleep 1\n"
    "done 2>/dev/null\n"
    "mkdir \"$claim\" 2>/dev/null || [ -d \"$claim\" ] || { echo \"cannot claim $PWD\"; exit 1; }\n"
    "\n"
    "# A requeued task starts again, unless it had finished.\n"
    "grep -qsE '^(exit 0|timeout) ' \"$claim/status\" && exit\n"
    "rm -f \"$claim/status\" \"$claim/exit\"\n"
    "mv -f \"$own/$token-$index.log\" " LOG_FILE "\n"
    "\n"
    "# timeout makes a process group. The inner shell keeps the run's status apart from its 124.\n"
    "stopped=\n"
    "trap stopped=yes TERM\n"
    "timeout \"$limit\" /bin/sh -c '/bin/sh " SURRO_JOB_SCRIPT
    "; echo $? >\"$0/exit\"' \"$claim\" \\\n"
    "    </dev/null >" SURRO_JOB_OUTPUT " 2>" SURRO_JOB_ERRORS " &\n"
    "group=$!\n"
    "wait $group\n"
    "code=$?\n"
    "if [ $code = 0 ]; then\n"
    "    read -r code <\"$claim/exit\" || code=1\n"
    "    status=\"exit $code\"\n"
    "else\n"
    "    [ $code = 124 ] && status=\"timeout $limit\" || status=\"exit $code\"\n"
    "    for _ in 1 2 3 4 5; do kill -0 -$group 2>/dev/null && sleep 1; done\n"
    "fi\n"
    "kill -9 -$group 2>/dev/null\n"
    "\n"
    "bytes=$(wc -c <" SURRO_JOB_OUTPUT ")\n"
    "[ \"$stopped\" ] || echo \"$status ${bytes:-0}\" >\"$claim/status\"\n"
    "true >\"$own/ended/$token-$index\"\n"
    "exit $code\n";

/* A failure to write is left for ferror. */
static void assign(FILE *stream, const char *name, const char *text, const char *end)
{
    (void)fprintf(stream, "%s='", name);
    for (; *text; text++) (void)(*text == '\'' ? fputs("'\\''", stream) : fputc(*text, stream));
    (void)fprintf(stream, "'%s\n", end);
}

static void compose(FILE *stream, const cluster *slurm, const array *batch, const char *limit)
{
    (void)fprintf(stream, "#!/bin/sh\ntoken=%s size=%zu limit=%s latency=%.0f\n", batch->token,
                  batch->size, limit, ceil(slurm->latency));
    assign(stream, "root", slurm->root, "");
    assign(stream, "own", slurm->folder, "\ncase $SLURM_ARRAY_TASK_ID in");
    for (size_t i = 0; i < batch->size; i++) {
        (void)fprintf(stream, "%zu) ", i);
        assign(stream, "run", batch->tasks[i]->job->folder + strlen(slurm->root) + 1, " ;;");
    }
    (void)fprintf(stream, "esac\n%s", body);
}

const char *script_path(surro_pool *pool, const cluster *slurm, const array *batch)
{
    return surro_format(pool, "%s/%s" SCRIPT_SUFFIX, slurm->folder, batch->token);
}

surro_status write_script(surro_context *ctx, const cluster *slurm, const array *batch)
{
    SURRO_SCRATCH(scratch);
    const char *path = script_path(scratch, slurm, batch);
    char *limit = surro_format(scratch, "%.10g", slurm->timeout);
    SURRO_TRY(surro_allocated(ctx, scratch));
    char *comma = strchr(limit, ','), *text = NULL;
    if (comma) *comma = '.'; /* whatever the caller's locale */
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (!stream) return SURRO_FAIL(ctx, SURRO_MEMORY, "%s: out of memory", path);
    compose(stream, slurm, batch, limit);
    const bool lost = ferror(stream);
    const surro_status status = fclose(stream) != 0 || lost || !text
                                    ? SURRO_FAIL(ctx, SURRO_MEMORY, "%s: out of memory", path)
                                    : write_text(ctx, path, text);
    free(text);
    return status;
}
