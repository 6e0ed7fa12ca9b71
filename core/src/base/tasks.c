#include "base/context.h"

#include <omp.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <unistd.h>

typedef struct task_note {
    size_t index;
    const char *code, *text;
    struct task_note *next;
} task_note;

typedef struct task_group {
    batch work; /* first, so that it leads back here */
    surro_task *task;
    void *data;
    surro_context *ctx;
    const char *label;
    surro_pool *pool;
    pthread_mutex_t lock; /* guards the pool, the notes, and the status with its message */
    task_note *notes;     /* by task, then by time */
    atomic_size_t first_failed, done;
    surro_status status;
} task_group;

typedef struct running_task {
    task_group *group;
    size_t index;
    const surro_context *ctx;
} running_task;

int narrow_threads(void)
{
    const int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    return threads;
}

void restore_threads(const int *threads)
{
    omp_set_num_threads(*threads);
}

/* Long loops come by here, so the user sees life even while no task ends. */
static void report(const surro_context *ctx)
{
    const task_group *group = ctx->watched;
    const surro_context *caller = group ? group->ctx : ctx;
    if (!caller->progress) return;
    if (group && group->label)
        caller->progress(caller->progress_data, group->label, atomic_load(&group->done),
                         group->work.count);
    else caller->progress(caller->progress_data, "working", 0, 0);
}

surro_status surro_check_cancelled(surro_context *ctx)
{
    report(ctx);
    if (atomic_load(&ctx->root->cancelled)) return SURRO_FAIL(ctx, SURRO_CANCELLED, "interrupted");
    return SURRO_OK;
}

static void hold_note(void *data, const char *text)
{
    const running_task *running = data;
    task_group *group = running->group;
    pthread_mutex_lock(&group->lock);
    task_note **place = &group->notes;
    while (*place && (*place)->index <= running->index) place = &(*place)->next;
    const task_note note = {running->index,
                            surro_format(group->pool, "%s", surro_note_code(running->ctx)),
                            surro_format(group->pool, "%s", text), *place};
    task_note *held = surro_duplicate(group->pool, &note, 1, sizeof note);
    if (held && held->code && held->text) *place = held;
    pthread_mutex_unlock(&group->lock);
}

static void run_task(batch *work, size_t index, bool by_owner)
{
    task_group *group = (task_group *)work;
    if (index > atomic_load(&group->first_failed)) return;
    surro_context own = {.root = group->ctx->root, .depth = work->depth + 1};
    running_task running = {group, index, &own};
    if (by_owner) own.watched = work->depth ? group->ctx->watched : group;
    if (group->ctx->note) surro_on_note(&own, hold_note, &running);
    surro_status status = surro_check_cancelled(&own);
    if (status == SURRO_OK) status = group->task(&own, index, group->data);
    atomic_fetch_add(&group->done, 1);
    if (status == SURRO_OK) return;
    pthread_mutex_lock(&group->lock);
    if (index < atomic_load(&group->first_failed)) {
        atomic_store(&group->first_failed, index);
        group->status = status;
        memcpy(group->ctx->error, own.error, sizeof own.error);
        surro_set_error_code(group->ctx, own.error_code);
    }
    pthread_mutex_unlock(&group->lock);
}

static void report_waiting(batch *work)
{
    const task_group *group = (task_group *)work;
    report(&(surro_context){.watched = work->depth ? group->ctx->watched : group});
}

surro_status surro_parallel(surro_context *ctx, const char *label, size_t count, surro_task *task,
                            void *data)
{
    SURRO_TRY(surro_check_cancelled(ctx));
    NARROW_THREADS();
    if (count < 2) return count ? task(ctx, 0, data) : SURRO_OK;
    SURRO_SCRATCH(scratch);
    task_group group = {{run_task, report_waiting, count, ctx->depth},
                        task,
                        data,
                        ctx,
                        label,
                        scratch,
                        PTHREAD_MUTEX_INITIALIZER,
                        .first_failed = SIZE_MAX};
    if (!atomic_load(&ctx->root->serial_users) && ctx->root->team.process == getpid())
        run_batch(&ctx->root->team, &group.work);
    else
        for (size_t i = 0; i < count; i++) run_task(&group.work, i, true);
    if (label && ctx->progress) ctx->progress(ctx->progress_data, label, count, count);
    /* Tasks after a failed one run only by the chance of timing, so their notes are dropped. */
    const size_t last = atomic_load(&group.first_failed);
    for (const task_note *note = group.notes; note && note->index <= last; note = note->next)
        surro_note_as(ctx, note->code, "%s", note->text);
    return group.status != SURRO_OK ? group.status : surro_allocated(ctx, scratch);
}
