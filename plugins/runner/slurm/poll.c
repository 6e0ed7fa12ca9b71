/* Asks squeue, ever more rarely, which tasks have left the queue. */
#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

/* The pause when news is expected. */
#define SHORT_SECONDS 5.0

void hasten_poll(cluster *slurm)
{
    poller *poll = &slurm->poll;
    if (!poll->failing) poll->due = fmin(poll->due, poll->last + SHORT_SECONDS);
}

/* Whether the sbatch of a runner that was killed is still at work on the array. */
static bool is_being_submitted(const char *script)
{
    const int file = open(script, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    const bool locked = flock(file, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    close(file);
    return locked;
}

static surro_status start_squeue(surro_context *ctx, cluster *slurm)
{
    SURRO_SCRATCH(scratch);
    for (array *batch = slurm->arrays; batch; batch = batch->next) {
        batch->asked = batch->stage != ARRAY_NEW;
        if (batch->stage != ARRAY_RESUMED) continue;
        const char *script = script_path(scratch, slurm, batch);
        SURRO_TRY(surro_allocated(ctx, scratch));
        batch->asked = !is_being_submitted(script);
    }
    const char *name = surro_format(scratch, "--name=%s", slurm->name);
    const char *user = surro_format(scratch, "--user=%lu", (unsigned long)getuid());
    SURRO_TRY(surro_allocated(ctx, scratch));
    /* The script's path, %o, ends with the array's token. */
    const char *const words[] = {"squeue",
                                 "--noheader",
                                 "--all",
                                 "--array",
                                 "--states=all",
                                 name,
                                 user,
                                 "--format=%o|%F|%K|%T|%r",
                                 NULL};
    return start_command(ctx, &slurm->poll.squeue, words, -1);
}

typedef struct row {
    const char *token; /* NULL if the path has none */
    unsigned long id;
    const char *index, *state, *reason;
} row;

/* From the right, because the path may hold anything. */
static bool split_row(char *line, row *found)
{
    char *fields[4];
    for (size_t i = 4; i-- > 0;) {
        char *bar = strrchr(line, '|');
        if (!bar) return false;
        *bar = '\0';
        fields[i] = bar + 1;
    }
    const char *slash = strrchr(line, '/'), *file = slash ? slash + 1 : line;
    *found = (row){is_token(file) ? file : NULL, strtoul(fields[0], NULL, 10), fields[1], fields[2],
                   fields[3]};
    return found->id != 0;
}

static array *array_of(const cluster *slurm, const row *entry)
{
    if (entry->token) return find_array(slurm, entry->token);
    array *batch = slurm->arrays; /* a site's wrapper has copied the script */
    while (batch && batch->id != entry->id) batch = batch->next;
    return batch;
}

/* Whether a job pends for a reason that waiting does not cure. */
static bool is_stuck(const char *reason)
{
    static const char *const starts[] = {
        "Partition",     "BadConstraints", "InvalidQOS", "InvalidAccount",
        "QOSNotAllowed", "QOSMin",         NULL};
    for (const char *const *start = starts; *start; start++)
        if (strncmp(reason, *start, strlen(*start)) == 0) return true;
    return strcasestr(reason, "held") || strstr(reason, "NeverSatisfied") ||
           strstr(reason, "PerJob");
}

static void tell_if_stuck(surro_context *ctx, poller *poll, const row *entry)
{
    if (poll->told_stuck || !is_stuck(entry->reason)) return;
    surro_note_as(ctx, "job_delayed", "Slurm job %lu cannot start as things are: %s", entry->id,
                  entry->reason);
    poll->told_stuck = true;
}

static void mark_listed(cluster *slurm, task *item, bool leaving)
{
    item->listed = true;
    item->unwatched = leaving && (item->unwatched || item->array->stage == ARRAY_RESUMED);
    if (leaving && item->job->state == SURRO_JOB_ACTIVE) hasten_poll(slurm);
}

static surro_status read_row(surro_context *ctx, cluster *slurm, const row *entry)
{
    const ending *end = ending_of_state(entry->state);
    array *batch = array_of(slurm, entry);
    if (!batch && !end && entry->token) { /* not resumed, but it counts against the cap */
        SURRO_TRY(add_array(ctx, slurm, entry->token, 0, ARRAY_ACCEPTED, &batch));
        batch->asked = true;
    }
    if (!batch || !batch->asked) return SURRO_OK;
    batch->id = entry->id;
    char *rest = NULL;
    const size_t index = strtoul(entry->index, &rest, 10);
    const bool single = rest != entry->index && !*rest;
    task *item = single && index < batch->size ? batch->tasks[index] : NULL;
    if (item) item->ending = end;
    if (end) return SURRO_OK;
    batch->listed = true;
    if (item) mark_listed(slurm, item, strcmp(entry->state, "COMPLETING") == 0);
    else batch->strangers++;
    if (!single) batch->unsplit = true;
    tell_if_stuck(ctx, &slurm->poll, entry);
    return SURRO_OK;
}

static void find_missing_tasks(cluster *slurm, array *batch)
{
    for (size_t i = 0; i < batch->size; i++) {
        task *item = batch->tasks[i];
        if (!item) continue;
        const bool present = item->listed || (batch->unsplit && !item->ending);
        item->listed = false;
        if (present) {
            item->misses = 0;
            continue;
        }
        item->misses++;
        if (batch->stage == ARRAY_RESUMED) item->unwatched = true;
        examine_soon(slurm, item);
    }
    if (batch->id || batch->stage == ARRAY_RESUMED) batch->stage = ARRAY_ACCEPTED;
}

static surro_status read_queue(surro_context *ctx, cluster *slurm, char *output)
{
    for (array *batch = slurm->arrays; batch; batch = batch->next) {
        batch->listed = batch->unsplit = false;
        batch->strangers = 0;
    }
    for (char *line = strsep(&output, "\n"); line; line = strsep(&output, "\n")) {
        row entry;
        if (split_row(line, &entry)) SURRO_TRY(read_row(ctx, slurm, &entry));
    }
    for (array **link = &slurm->arrays; *link;) {
        array *batch = *link;
        if (batch->asked) find_missing_tasks(slurm, batch);
        else if (batch->stage == ARRAY_RESUMED) hasten_poll(slurm);
        if (batch->asked && !batch->active && !batch->listed) *link = batch->next;
        else link = &batch->next;
    }
    slurm->poll.answered = true;
    return SURRO_OK;
}

surro_status advance_poll(surro_context *ctx, cluster *slurm)
{
    SURRO_SCRATCH(scratch);
    poller *poll = &slurm->poll;
    if (!poll->squeue.pid) return now() >= poll->due ? start_squeue(ctx, slurm) : SURRO_OK;
    if (!command_is_over(&poll->squeue)) return SURRO_OK;
    reply answer;
    SURRO_TRY(finish_command(ctx, scratch, &poll->squeue, &answer));
    poll->last = now();
    poll->pause = fmin(fmax(1, 2 * poll->pause), slurm->longest_pause);
    poll->due = poll->last + poll->pause;
    if (!answer.succeeded && !poll->failing)
        surro_note_as(ctx, "scheduler_failed", "squeue failed, and will be asked again (%s)",
                      answer.complaint);
    poll->failing = !answer.succeeded;
    return answer.succeeded ? read_queue(ctx, slurm, answer.output) : SURRO_OK;
}
