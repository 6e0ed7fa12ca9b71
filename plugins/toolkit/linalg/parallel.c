/* Threads for large products. BLAS has its own, but they spin while they wait for each other. */
#include "linalg/blocking.h"

#include <cblas.h>
#include <surro/plugin/tasks.h>

/* Narrower strips run below BLAS's full speed, and less work is not worth waking a thread for. */
enum { NARROWEST_STRIP = 96, ALIGNMENT = 16 };
#define LEAST_WORK 3e6

typedef struct strips {
    size_t extent, width;
    strip_task *task;
    const void *job;
} strips;

/* The core keeps the OpenMP build of OpenBLAS to one thread. The pthread build has only this
 * switch. */
__attribute__((constructor)) static void keep_blas_to_one_thread(void)
{
    if (openblas_get_parallel() == OPENBLAS_THREAD) openblas_set_num_threads(1);
}

static surro_status run_strip(surro_context *ctx, size_t index, void *data)
{
    const strips *all = data;
    const size_t first = index * all->width;
    return all->task(ctx, all->job, first, smaller(all->width, all->extent - first));
}

surro_status in_strips(surro_context *ctx, size_t extent, double multiplications, strip_task *task,
                       const void *job)
{
    size_t count = 1;
    while (extent >= 2 * count * NARROWEST_STRIP &&
           multiplications >= 2 * (double)count * LEAST_WORK &&
           (count < 4 || extent >= 4 * count * NARROWEST_STRIP))
        count *= 2;
    if (count == 1) return task(ctx, job, 0, extent);
    const size_t width = ((extent + count - 1) / count + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    return surro_parallel(ctx, NULL, (extent + width - 1) / width, run_strip,
                          &(strips){extent, width, task, job});
}
