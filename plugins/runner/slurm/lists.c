#include "slurm.h"

#include <string.h>

void push_task(task_list *list, task *item)
{
    item->next = NULL;
    if (list->count++) list->last->next = item;
    else list->first = item;
    list->last = item;
}

task *pop_task(task_list *list)
{
    task *item = list->first;
    list->first = item->next;
    list->count--;
    return item;
}

array *find_array(const cluster *slurm, const char *token)
{
    array *batch = slurm->arrays;
    while (batch && strncmp(batch->token, token, TOKEN_LENGTH) != 0) batch = batch->next;
    return batch;
}

surro_status add_array(surro_context *ctx, cluster *slurm, const char *token, size_t size,
                       array_stage stage, array **added)
{
    array *batch = SURRO_NEW(slurm->pool, array, 1);
    task **tasks = SURRO_NEW(slurm->pool, task *, size);
    SURRO_TRY(surro_allocated(ctx, slurm->pool));
    *batch = (array){.stage = stage, .tasks = tasks, .size = size, .next = slurm->arrays};
    memcpy(batch->token, token, TOKEN_LENGTH);
    *added = slurm->arrays = batch;
    return SURRO_OK;
}

void place_task(array *batch, size_t index, task *item)
{
    *item = (task){.job = item->job, .array = batch, .index = index};
    batch->tasks[index] = item;
    batch->active++;
}

void return_to_backlog(cluster *slurm, task *item)
{
    item->array->tasks[item->index] = NULL;
    item->array->active--;
    item->array = NULL;
    push_task(&slurm->submit.backlog, item);
}

void examine_soon(cluster *slurm, task *item)
{
    if (item->to_examine || item->job->state != SURRO_JOB_ACTIVE) return;
    item->to_examine = true;
    push_task(&slurm->to_examine, item);
}
