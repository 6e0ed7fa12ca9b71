/* Decides how tasks ended, from their files and from what squeue said. */
#include "files.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NOTICE_SECONDS 0.2
#define LATE_FILE_SECONDS 1.0

/* CANCELLED comes after the others whose line in the log has that word too. */
static const ending endings[] = {
    {"TIMEOUT", "DUE TO TIME LIMIT", SURRO_JOB_FAILED, "reached Slurm's time limit"},
    {"OUT_OF_MEMORY", "out-of-memory", SURRO_JOB_FAILED, "ran out of memory"},
    {"OUT_OF_MEMORY", "OOM Killed", SURRO_JOB_FAILED, "ran out of memory"}, /* from Slurm 23 on */
    {"DEADLINE", NULL, SURRO_JOB_FAILED, "missed its Slurm deadline"},
    {"NODE_FAIL", "DUE TO NODE FAILURE", SURRO_JOB_LOST, "its node failed"},
    {"BOOT_FAIL", NULL, SURRO_JOB_LOST, "its node did not boot"},
    {"PREEMPTED", "DUE TO PREEMPTION", SURRO_JOB_LOST, "preempted by another Slurm job"},
    {"CANCELLED", "CANCELLED AT", SURRO_JOB_FAILED, "cancelled in Slurm"},
    {"COMPLETED"},
    {"FAILED"},
    {0},
};

const ending *ending_of_state(const char *state)
{
    for (const ending *end = endings; end->state; end++)
        if (strcmp(end->state, state) == 0) return end;
    return NULL;
}

/* Slurm forgets a task some minutes after its end, but the log stays. */
static surro_status find_ending(surro_context *ctx, const task *item, const ending **found)
{
    char log[2048];
    *found = item->ending;
    if (*found) return SURRO_OK;
    SURRO_TRY(read_log(ctx, item, log, sizeof log));
    for (const ending *end = endings; end->state && !*found; end++)
        if (end->logged && strstr(log, end->logged)) *found = end;
    return SURRO_OK;
}

static void end_with(surro_job *job, surro_job_state state, const char *cause)
{
    job->state = state;
    (void)snprintf(job->cause, sizeof job->cause, "%s", cause);
}

static void end_by_slurm(const task *item, const ending *end)
{
    /* Whoever cancels the jobs and then starts again wants them run. */
    const bool again = item->unwatched && end == ending_of_state("CANCELLED");
    end_with(item->job, again ? SURRO_JOB_LOST : end->result, end->cause);
}

static void end_unstarted(cluster *slurm, task *item)
{
    surro_job *job = item->job;
    if (item->array->stage == ARRAY_DOUBTFUL) {
        return_to_backlog(slurm, item);
    } else if (item->ending) {
        job->state = SURRO_JOB_LOST;
        (void)snprintf(job->cause, sizeof job->cause,
                       "Slurm job %lu_%zu did not reach its folder; see surro.slurm/%s-%zu.log, "
                       "and check that the nodes share the folder",
                       item->array->id, item->index, item->array->token, item->index);
    } else { /* a pending task that is cancelled may leave no record */
        end_with(job, item->unwatched ? SURRO_JOB_LOST : SURRO_JOB_FAILED,
                 "cancelled in Slurm, or dropped, before it started");
    }
}

/* Whether to look again later for a file that another machine has written. */
static bool wait_for_files(cluster *slurm, task *item)
{
    if (item->give_up == 0) item->give_up = now() + slurm->latency;
    if (now() >= item->give_up) return false;
    item->to_examine = true;
    push_task(&slurm->to_examine_later, item);
    return true;
}

/* For a task that has left the queue, and has not reported success. */
static surro_status examine_missing(surro_context *ctx, cluster *slurm, task *item,
                                    const outcome *result)
{
    const ending *end = NULL;
    SURRO_TRY(find_ending(ctx, item, &end));
    if (end && end->cause) return end_by_slurm(item, end), SURRO_OK;
    if (result->known) return surro_end_job(item->job, result->exit_status), SURRO_OK;
    bool withdrawn = false;
    SURRO_TRY(withdraw_ticket(ctx, item, &withdrawn));
    if (withdrawn) return end_unstarted(slurm, item), SURRO_OK;
    if (wait_for_files(slurm, item)) return SURRO_OK;
    /* A run of hours is not given up on one answer that says nothing of it. */
    if (!end && item->misses < 2) hasten_poll(slurm);
    else end_with(item->job, SURRO_JOB_LOST, "its Slurm job ended and left no status");
    return SURRO_OK;
}

static surro_status examine(surro_context *ctx, cluster *slurm, task *item)
{
    outcome result;
    SURRO_TRY(read_outcome(ctx, item, &result));
    if (result.timed_out) {
        item->job->state = SURRO_JOB_FAILED;
        (void)snprintf(item->job->cause, sizeof item->job->cause, "timed out after %s s",
                       result.seconds);
    } else if (result.known && result.exit_status == 0) {
        if (!result.output_is_late) surro_end_job(item->job, 0);
        else if (!wait_for_files(slurm, item))
            end_with(item->job, SURRO_JOB_LOST, "its output did not reach this machine in full");
    } else if (item->misses) {
        return examine_missing(ctx, slurm, item, &result);
    } else { /* only Slurm knows whether it caused a failure, and whether it will requeue */
        item->give_up = 0;
        hasten_poll(slurm);
    }
    return SURRO_OK;
}

static void take_notice(cluster *slurm, const char *name)
{
    const array *batch = find_array(slurm, name);
    if (!batch) return;
    const size_t index = strtoul(name + TOKEN_LENGTH + 1, NULL, 10);
    if (index < batch->size && batch->tasks[index]) examine_soon(slurm, batch->tasks[index]);
}

/* Notices only save time, since squeue tells the same: so a failure to read them is no error. */
static surro_status read_notices(surro_context *ctx, cluster *slurm, double until)
{
    SURRO_SCRATCH(scratch);
    const char *path = surro_format(scratch, "%s/ended", slurm->folder);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const array *unanswered = slurm->submit.current;
    slurm->notices_due = now() + NOTICE_SECONDS;
    DIR *folder = opendir(path);
    if (!folder) return SURRO_OK;
    for (const struct dirent *entry; now() < until && (entry = readdir(folder));) {
        const char *name = entry->d_name;
        if (!is_token(name) || name[TOKEN_LENGTH] != '-') continue;
        if (unanswered && strncmp(name, unanswered->token, TOKEN_LENGTH) == 0) continue;
        if (unlinkat(dirfd(folder), name, 0) == 0) take_notice(slurm, name);
    }
    closedir(folder);
    return SURRO_OK;
}

surro_status settle_tasks(surro_context *ctx, cluster *slurm, double until)
{
    if (!slurm->to_examine.count && now() >= slurm->notices_due)
        SURRO_TRY(read_notices(ctx, slurm, until));
    if (now() >= slurm->later_due) {
        while (slurm->to_examine_later.count)
            push_task(&slurm->to_examine, pop_task(&slurm->to_examine_later));
        slurm->later_due = now() + LATE_FILE_SECONDS;
    }
    while (slurm->to_examine.count && now() < until) {
        task *item = pop_task(&slurm->to_examine);
        item->to_examine = false;
        SURRO_TRY(examine(ctx, slurm, item));
        if (item->job->state == SURRO_JOB_ACTIVE) continue;
        item->array->active--;
        slurm->any_ended = true;
    }
    return SURRO_OK;
}
