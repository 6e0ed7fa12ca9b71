/* Threads and cancellation for long work. */
#ifndef SURRO_PLUGIN_TASKS_H
#define SURRO_PLUGIN_TASKS_H

#include <surro/context.h>

typedef surro_status surro_task(surro_context *ctx, size_t index, void *data);

/* Runs task 0 .. count - 1 on the context's threads, each with a context of its own. Notes, and the
 * first error, reach `ctx` in the order of the tasks; after a task that fails, later ones may not
 * run. BLAS keeps to one thread. Progress is reported under `label`, unless that is NULL.
 *
 * Calls may nest, and a thread that waits here runs tasks of other calls meanwhile. So hold no lock
 * across this call, and let no task wait for another. */
surro_status surro_parallel(surro_context *ctx, const char *label, size_t count, surro_task *task,
                            void *data);

/* SURRO_CANCELLED if the user has asked to stop. It also keeps the progress display alive. Cheap:
 * call it in every long loop. */
surro_status surro_check_cancelled(surro_context *ctx);

#endif
