/* Turns the backlog into job arrays, one sbatch at a time.
 *
 * Slurm caps the running tasks of one array only. So under a cap, a new array either fits beside
 * all that is in the queue, or is chained: it waits for every earlier one to end. */
#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <unistd.h>

/* sbatch says this when MaxJobCount is reached, and would try the same array for two minutes. */
#define RETRYING "retrying"

/* How long single retries are gathered, so that each does not take an sbatch. */
#define GATHER_SECONDS 5.0

static const char *const signs_of_full_queue[] = {
    "MaxSubmit", "GrpSubmit", RETRYING, "temporarily", "Unable to create job record", NULL};
static const char *const signs_of_no_contact[] = {
    "Unable to contact", "timed out",    "Zero Bytes",         "Communication",
    "Connection",        "standby mode", "Unexpected message", NULL};

static bool has_any(const char *text, const char *const *signs)
{
    while (*signs && !strstr(text, *signs)) signs++;
    return *signs != NULL;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The size of the next array, or 0 if it must wait. */
static size_t plan_array(cluster *slurm)
{
    submitter *submit = &slurm->submit;
    size_t queued = 0;
    for (const array *batch = slurm->arrays; batch; batch = batch->next) {
        const bool unsure = batch->stage != ARRAY_ACCEPTED && batch->active;
        if (unsure && (slurm->cap || batch->stage == ARRAY_DOUBTFUL)) return 0;
        queued += batch->active + batch->strangers;
    }
    const size_t size = smaller(submit->backlog.count, submit->room);
    if (!slurm->cap) return size;
    if (!slurm->poll.answered) return 0;
    /* A chain of small arrays would leave most of the cap unused. */
    const bool is_remainder = submit->chained && submit->split && size == submit->backlog.count;
    submit->chained = queued + size > slurm->cap && (size >= slurm->cap || is_remainder);
    if (submit->chained) return size;
    return queued < slurm->cap ? smaller(size, slurm->cap - queued) : 0;
}

static surro_status open_array(surro_context *ctx, cluster *slurm, size_t size)
{
    submitter *submit = &slurm->submit;
    uint64_t bits = 0;
    char token[TOKEN_LENGTH + 1];
    if (getentropy(&bits, sizeof bits) != 0)
        return SURRO_FAIL(ctx, SURRO_IO, "cannot name a job array: %s", strerror(errno));
    (void)snprintf(token, sizeof token, "%016" PRIx64, bits);
    SURRO_TRY(add_array(ctx, slurm, token, size, ARRAY_NEW, &submit->current));
    for (size_t i = 0; i < size; i++) place_task(submit->current, i, pop_task(&submit->backlog));
    submit->tickets = 0;
    submit->split = submit->backlog.count > 0;
    return SURRO_OK;
}

/* NULL if there is nothing to wait for. */
static const char *dependency(surro_pool *pool, const cluster *slurm)
{
    enum { ID_ROOM = 24 };
    size_t count = 0, length = 0;
    for (const array *batch = slurm->arrays; batch; batch = batch->next) count++;
    char *ids = SURRO_NEW(pool, char, count *ID_ROOM + 1);
    for (const array *batch = slurm->arrays; ids && batch; batch = batch->next)
        if (batch->id && batch->active + batch->strangers)
            length += (size_t)snprintf(ids + length, ID_ROOM, ":%lu", batch->id);
    return length ? surro_format(pool, "--dependency=afterany%s", ids) : NULL;
}

/* Slurm reads the whole path as a pattern, even the working folder in front of a relative one. A
 * backslash anywhere turns off %a, so the tasks then go without logs. */
static const char *output_option(surro_pool *pool, const cluster *slurm)
{
    if (strchr(slurm->folder, '\\')) return "--output=/dev/null";
    char *escaped = SURRO_NEW(pool, char, 2 * strlen(slurm->folder) + 1), *to = escaped;
    if (!escaped) return NULL;
    for (const char *from = slurm->folder; *from; from++) {
        if (*from == '%') *to++ = '%';
        *to++ = *from;
    }
    return surro_format(pool, "--output=%s/%s-%%a.log", escaped, slurm->submit.current->token);
}

static const char *const *sbatch_words(surro_pool *pool, const cluster *slurm, const char *script)
{
    const submitter *submit = &slurm->submit;
    const size_t last = submit->current->size - 1;
    const char **words = SURRO_NEW(pool, const char *, submit->word_count + 8);
    if (!words) return NULL;
    memcpy(words, submit->words, submit->word_count * sizeof *words);
    const char **next = words + submit->word_count;
    *next++ = surro_format(pool, "--job-name=%s", slurm->name);
    *next++ = slurm->cap ? surro_format(pool, "--array=0-%zu%%%zu", last, slurm->cap)
                         : surro_format(pool, "--array=0-%zu", last);
    *next++ = surro_format(pool, "--chdir=%s", slurm->folder);
    *next++ = output_option(pool, slurm);
    *next++ = "--parsable";
    const char *after = submit->chained ? dependency(pool, slurm) : NULL;
    if (after) *next++ = after;
    *next = script;
    return words;
}

static surro_status start_sbatch(surro_context *ctx, cluster *slurm)
{
    SURRO_SCRATCH(scratch);
    const char *script = script_path(scratch, slurm, slurm->submit.current);
    const char *const *words = sbatch_words(scratch, slurm, script);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(write_script(ctx, slurm, slurm->submit.current));
    const int file = open(script, O_RDWR | O_CLOEXEC);
    if (file < 0) return SURRO_FAIL(ctx, SURRO_IO, "%s: %s", script, strerror(errno));
    /* sbatch inherits the lock, which tells a later runner to wait for it. Where there are no
     * locks, that runner withdraws the tickets instead. */
    (void)flock(file, LOCK_EX | LOCK_NB);
    const surro_status status = start_command(ctx, &slurm->submit.sbatch, words, file);
    close(file);
    return status;
}

/* The last line that is "id" or "id;cluster": a site's wrapper may print others. */
static unsigned long job_id(const char *output)
{
    unsigned long id = 0;
    for (const char *line = output; *line; line += strspn(line, "\n")) {
        const size_t digits = strspn(line, "0123456789");
        if (digits && digits == strcspn(line, ";\n")) id = strtoul(line, NULL, 10);
        line += strcspn(line, "\n");
    }
    return id;
}

static void accept_array(surro_context *ctx, cluster *slurm, array *batch)
{
    submitter *submit = &slurm->submit;
    batch->stage = ARRAY_ACCEPTED;
    submit->pause = 0;
    if (batch->size == submit->room) submit->room = smaller(2 * submit->room, submit->largest);
    else submit->due = now() + fmin(GATHER_SECONDS, slurm->longest_pause);
    if (!submit->told_name)
        surro_note_as(ctx, "jobs_queued",
                      "Slurm jobs stay in the queue if this is stopped; to end them: scancel -n %s",
                      slurm->name);
    submit->told_name = true;
}

static surro_status take_back(surro_context *ctx, cluster *slurm, const array *batch)
{
    SURRO_SCRATCH(scratch);
    const char *script = script_path(scratch, slurm, batch);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < batch->size; i++) return_to_backlog(slurm, batch->tasks[i]);
    if (unlink(script) == 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_IO, "%s: %s", script, strerror(errno));
}

static surro_status read_answer(surro_context *ctx, cluster *slurm)
{
    SURRO_SCRATCH(scratch);
    submitter *submit = &slurm->submit;
    array *batch = submit->current;
    reply answer;
    submit->current = NULL;
    batch->stage = ARRAY_DOUBTFUL;
    SURRO_TRY(finish_command(ctx, scratch, &submit->sbatch, &answer));
    batch->id = job_id(answer.output);
    if (batch->id && answer.succeeded) return accept_array(ctx, slurm, batch), SURRO_OK;
    if (answer.succeeded)
        return SURRO_FAIL(ctx, SURRO_IO, "sbatch gave no job id, but '%.*s'",
                          (int)strcspn(answer.output, "\n"), answer.output);
    const bool full = has_any(answer.complaint, signs_of_full_queue);
    const bool refused = answer.exited && !has_any(answer.complaint, signs_of_no_contact);
    if (refused && !full)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the jobs were refused: %s", answer.complaint);
    if (!submit->told_delay)
        surro_note_as(ctx, "job_delayed",
                      "Slurm takes no more jobs for now, so they will be submitted later (%s)",
                      answer.complaint);
    submit->told_delay = true;
    if (full) submit->room = (batch->size + 1) / 2;
    submit->pause = fmin(fmax(1, 1.5 * submit->pause), slurm->longest_pause);
    submit->due = now() + submit->pause;
    if (refused) return take_back(ctx, slurm, batch);
    hasten_poll(slurm); /* the array may have been accepted all the same */
    return SURRO_OK;
}

surro_status advance_submission(surro_context *ctx, cluster *slurm, double until)
{
    submitter *submit = &slurm->submit;
    if (submit->sbatch.pid) {
        if (!command_is_over(&submit->sbatch) && !command_complains_of(&submit->sbatch, RETRYING))
            return SURRO_OK;
        SURRO_TRY(read_answer(ctx, slurm));
    }
    if (!submit->current) {
        const size_t size = submit->backlog.count && now() >= submit->due ? plan_array(slurm) : 0;
        if (!size) return SURRO_OK;
        SURRO_TRY(open_array(ctx, slurm, size));
    }
    for (; submit->tickets < submit->current->size; submit->tickets++) {
        if (now() > until) return SURRO_OK;
        SURRO_TRY(write_ticket(ctx, submit->current->tasks[submit->tickets]));
    }
    return start_sbatch(ctx, slurm);
}
