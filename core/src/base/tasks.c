#include "base/context.h"

#include <omp.h>
#include <string.h>
#include <surro/plugin/tasks.h>

/* Below this many runs, threads inside BLAS cost more than they give. */
enum { THREADED_BLAS_RUNS = 400 };

typedef struct task_note {
    size_t index;
    const char *text;
    struct task_note *next;
} task_note;

typedef struct task_group {
    surro_context *ctx;
    const char *label;
    size_t count;
    surro_pool *pool;
    omp_lock_t lock;  /* guards the pool, the notes, and the status with its message */
    task_note *notes; /* by task, then by time */
    atomic_size_t first_failed, done;
    surro_status status;
} task_group;

typedef struct running_task {
    task_group *group;
    size_t index;
} running_task;

int narrow_threads(size_t runs)
{
    const int threads = omp_get_max_threads();
    if (runs < THREADED_BLAS_RUNS) omp_set_num_threads(1);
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
                         group->count);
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
    omp_set_lock(&group->lock);
    task_note **place = &group->notes;
    while (*place && (*place)->index <= running->index) place = &(*place)->next;
    const task_note note = {running->index, surro_format(group->pool, "%s", text), *place};
    task_note *held = surro_duplicate(group->pool, &note, 1, sizeof note);
    if (held && held->text) *place = held;
    omp_unset_lock(&group->lock);
}

static void run_task(task_group *group, size_t index, surro_task *task, void *data)
{
    if (index > atomic_load(&group->first_failed)) return;
    running_task running = {group, index};
    surro_context own = {.root = group->ctx->root, .in_task = true};
    if (omp_get_thread_num() == 0) own.watched = group;
    if (group->ctx->note) surro_on_note(&own, hold_note, &running);
    surro_status status = surro_check_cancelled(&own);
    if (status == SURRO_OK) status = task(&own, index, data);
    if (status == SURRO_OK) return;
    omp_set_lock(&group->lock);
    if (index < atomic_load(&group->first_failed)) {
        atomic_store(&group->first_failed, index);
        group->status = status;
        memcpy(group->ctx->error, own.error, sizeof own.error);
    }
    omp_unset_lock(&group->lock);
}

static surro_status run_in_turn(surro_context *ctx, size_t count, surro_task *task, void *data)
{
    for (size_t i = 0; i < count; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(task(ctx, i, data));
    }
    return SURRO_OK;
}

static int threads_for_tasks(const surro_context *ctx)
{
    return atomic_load(&ctx->root->serial_users) ? 1 : ctx->root->threads;
}

surro_status surro_parallel(surro_context *ctx, const char *label, size_t count, surro_task *task,
                            void *data)
{
    if (count < 2 || ctx->in_task) return run_in_turn(ctx, count, task, data);
    SURRO_SCRATCH(scratch);
    task_group group = {
        .ctx = ctx, .label = label, .count = count, .pool = scratch, .first_failed = SIZE_MAX};
    omp_init_lock(&group.lock);
#pragma omp parallel for schedule(dynamic) num_threads(threads_for_tasks(ctx))
    for (size_t i = 0; i < count; i++) {
        run_task(&group, i, task, data);
        atomic_fetch_add(&group.done, 1);
    }
    omp_destroy_lock(&group.lock);
    if (label && ctx->progress) ctx->progress(ctx->progress_data, label, count, count);
    for (const task_note *note = group.notes; note; note = note->next)
        surro_note(ctx, "%s", note->text);
    return group.status != SURRO_OK ? group.status : surro_allocated(ctx, scratch);
}
