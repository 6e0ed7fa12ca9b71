#include "base/workers.h"
#include "interfaces/instance.h"

#include <errno.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin/runner.h>
#include <surro/plugin/tasks.h>

/* The jobs that have not been reported as ended. */
typedef struct surro_job_list {
    surro_job **jobs;
    size_t count, capacity;
} surro_job_list;

/* Puts the active jobs first, in their order, and counts them. */
static size_t gather_active(const surro_job_list *list)
{
    size_t active = 0;
    for (size_t i = 0; i < list->count; i++) {
        surro_job *job = list->jobs[i];
        if (job->state != SURRO_JOB_ACTIVE) continue;
        list->jobs[i] = list->jobs[active];
        list->jobs[active++] = job;
    }
    return active;
}

static void leave(void *data)
{
    surro_runner *runner = data;
    const surro_runner_table *table = runner->base.method->runner;
    const size_t active = gather_active(runner->core);
    if (active && table->leave) table->leave(runner, runner->core->jobs, active);
}

surro_status surro_runner_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                              const char *folder, surro_runner **runner)
{
    char absolute[PATH_MAX];
    if (!realpath(folder, absolute))
        return SURRO_FAIL(ctx, SURRO_IO, "%s: %s", folder, strerror(errno));
    /* A pool is released from its end, so `leave` comes before all that slots put in this child. */
    surro_pool *own = surro_pool_child(pool);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, own, SURRO_RUNNER, spec, sizeof **runner, &base));
    surro_runner *made = (surro_runner *)base;
    made->folder = surro_format(own, "%s", absolute);
    made->capacity = surro_get_size(base->options, "jobs", 1);
    made->core = SURRO_NEW(own, surro_job_list, 1);
    SURRO_TRY(surro_allocated(ctx, own));
    if (base->method->runner->init) TRY_SLOT(ctx, base, base->method->runner->init(ctx, made));
    if (made->capacity == 0) made->capacity = 1;
    surro_pool_own(pool, made, leave);
    *runner = made;
    return surro_allocated(ctx, pool);
}

/* The processes that the slot starts get all the cores. */
static surro_status call_unbound(surro_context *ctx, surro_runner *runner, surro_job_slot *slot,
                                 surro_job **jobs, size_t count)
{
    cpu_set_t before;
    const bool is_known = sched_getaffinity(0, sizeof before, &before) == 0;
    if (is_known) use_all_places();
    const surro_status status = slot(ctx, runner, jobs, count);
    if (is_known) (void)sched_setaffinity(0, sizeof before, &before);
    return status;
}

static surro_status add_jobs(surro_context *ctx, surro_runner *runner, const char *const *names,
                             size_t count, surro_job_slot *slot)
{
    surro_pool *pool = runner->base.pool;
    surro_job_list *list = runner->core;
    if (count == 0) return SURRO_OK;
    if (list->count + count > list->capacity) {
        surro_job **grown = SURRO_NEW(pool, surro_job *, 2 * (list->count + count));
        SURRO_TRY(surro_allocated(ctx, pool));
        for (size_t i = 0; i < list->count; i++) grown[i] = list->jobs[i];
        *list = (surro_job_list){grown, list->count, 2 * (list->count + count)};
    }
    surro_job *jobs = SURRO_NEW(pool, surro_job, count), **added = list->jobs + list->count;
    for (size_t i = 0; jobs && i < count; i++) {
        jobs[i].folder = surro_format(pool, "%s/%s", runner->folder, names[i]);
        jobs[i].state = slot ? SURRO_JOB_ACTIVE : SURRO_JOB_LOST;
        added[i] = &jobs[i];
    }
    SURRO_TRY(surro_allocated(ctx, pool));
    list->count += count;
    if (slot) TRY_SLOT(ctx, &runner->base, call_unbound(ctx, runner, slot, added, count));
    return SURRO_OK;
}

surro_status surro_start_jobs(surro_context *ctx, surro_runner *runner, const char *const *names,
                              size_t count)
{
    return add_jobs(ctx, runner, names, count, runner->base.method->runner->start);
}

surro_status surro_resume_jobs(surro_context *ctx, surro_runner *runner, const char *const *names,
                               size_t count)
{
    return add_jobs(ctx, runner, names, count, runner->base.method->runner->resume);
}

static surro_status call_wait(surro_context *ctx, surro_runner *runner)
{
    surro_job_slot *wait = runner->base.method->runner->wait;
    if (!wait) return SURRO_FAIL(ctx, SURRO_INVALID, "it left jobs active, and has no 'wait'");
    return call_unbound(ctx, runner, wait, runner->core->jobs, runner->core->count);
}

surro_status surro_wait_for_jobs(surro_context *ctx, surro_pool *pool, surro_runner *runner,
                                 const surro_job *const **ended, size_t *count)
{
    surro_job_list *list = runner->core;
    SURRO_TRY(surro_check_cancelled(ctx));
    if (list->count && gather_active(list) == list->count)
        TRY_SLOT(ctx, &runner->base, call_wait(ctx, runner));
    const size_t active = gather_active(list);
    const surro_job **found = SURRO_NEW(pool, const surro_job *, list->count - active);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (*count = 0; active + *count < list->count; ++*count)
        found[*count] = list->jobs[active + *count];
    list->count = active;
    *ended = found;
    return SURRO_OK;
}

void surro_end_job(surro_job *job, int exit_status)
{
    const int signal_number = exit_status - 128;
    const char *meaning = exit_status == 126                              ? "cannot be executed"
                          : exit_status == 127                            ? "command not found"
                          : signal_number > 0 && signal_number < SIGRTMIN ? strsignal(signal_number)
                                                                          : NULL;
    job->state = exit_status == 0 ? SURRO_JOB_DONE : SURRO_JOB_FAILED;
    if (exit_status == 0) return;
    (void)snprintf(job->cause, sizeof job->cause, "exit status %d%s%s%s", exit_status,
                   meaning ? " (" : "", meaning ? meaning : "", meaning ? ")" : "");
}
