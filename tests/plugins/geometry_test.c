/* qhull's failures, which the checks before it keep Lua from reaching, and its use in threads. */
#include "support/tap.h"

#include "triangulation/delaunay/hull.h"

#include <stdio.h>
#include <unistd.h>

enum { POINTS = 200 };

/* On a parabola, or a line. A convex polygon has two triangles fewer than points. */
static surro_status hull_of_curve(surro_context *ctx, double bend, size_t *count)
{
    SURRO_SCRATCH(pool);
    double x[2 * POINTS], heights[POINTS];
    surro_random random = surro_random_stream(1, 0);
    for (size_t i = 0; i < POINTS; i++) {
        x[i] = ((double)i + surro_random_uniform(&random) / 2) / POINTS;
        x[POINTS + i] = x[i] + bend * x[i] * x[i];
        heights[i] = x[i] * x[i] + x[POINTS + i] * x[POINTS + i];
    }
    const surro_matrix points = surro_matrix_view(x, POINTS, 2);
    size_t *vertices = NULL;
    return lower_hull(ctx, pool, &points, heights, &vertices, count);
}

/* Every other task fails inside qhull. */
static surro_status run_task(surro_context *ctx, size_t index, void *data)
{
    size_t count = 0;
    const surro_status status = hull_of_curve(ctx, (double)(index % 2), &count);
    ((bool *)data)[index] = index % 2 ? status == SURRO_OK && count == POINTS - 2
                                      : failed_with(ctx, status, SURRO_NUMERIC, "qhull");
    return SURRO_OK;
}

int main(void)
{
    enum { TASKS = 32 };
    surro_context *ctx = surro_context_new();
    FILE *heard = tmpfile();
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    if (!ctx || !heard || out < 0 || err < 0) return 1;
    bool right[TASKS] = {0}, all_right = true;
    dup2(fileno(heard), STDOUT_FILENO), dup2(fileno(heard), STDERR_FILENO);
    const surro_status status = surro_parallel(ctx, NULL, TASKS, run_task, right);
    (void)fflush(NULL);
    dup2(out, STDOUT_FILENO), dup2(err, STDERR_FILENO);
    must(ctx, status);
    for (size_t i = 0; i < TASKS; i++) all_right = all_right && right[i];
    OK(all_right, "in threads, qhull gives each task its hull or its error");
    OK(lseek(fileno(heard), 0, SEEK_END) == 0, "and prints nothing");
    (void)fclose(heard);
    surro_context_free(ctx);
    return tap_done();
}
