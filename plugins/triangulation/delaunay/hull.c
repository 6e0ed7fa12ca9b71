#include "hull.h"

#include "linalg/blas.h"

#include <libqhull_r/qhull_ra.h>
#include <surro/plugin/tasks.h>

/* One run of qhull, which all of its state belongs to. */
typedef struct qhull_run {
    qhT qh;
    FILE *messages;
    surro_context *ctx;
    surro_status status;
} qhull_run;

/* qhull has no hook, but option TF makes it report after so many facets. Its messages are
 * discarded, and an interrupt sets option TA, which stops it before its next point. */
static ssize_t take_message(void *data, const char *text, size_t size)
{
    (void)text;
    qhull_run *run = data;
    if (run->status == SURRO_OK) run->status = surro_check_cancelled(run->ctx);
    if (run->status != SURRO_OK) run->qh.STOPadd = 1;
    return (ssize_t)size;
}

static void end_run(void *data)
{
    qhull_run *run = data;
    int blocks = 0, bytes = 0;
    qh_freeqhull(&run->qh, !qh_ALL);
    qh_memfreeshort(&run->qh, &blocks, &bytes);
    (void)fclose(run->messages);
}

static surro_status start_run(surro_context *ctx, surro_pool *pool, qhull_run **started)
{
    qhull_run *run = *started = SURRO_NEW(pool, qhull_run, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    run->messages = fopencookie(run, "w", (cookie_io_functions_t){.write = take_message});
    run->ctx = ctx;
    if (!run->messages) return SURRO_FAIL(ctx, SURRO_MEMORY, "out of memory for a stream");
    qh_zero(&run->qh, run->messages);
    surro_pool_own(pool, run, end_run);
    return surro_allocated(ctx, pool);
}

/* A row a point, then an apex above their centre, so that the hull always has an inside. */
static void lift(const surro_matrix *points, const double *heights, double *lifted)
{
    const size_t n = points->rows, d = points->columns;
    double *apex = lifted + n * (d + 1);
    for (size_t k = 0; k < d; k++) apex[k] = surro_mean(surro_column(points, k), n);
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < d; k++) lifted[i * (d + 1) + k] = *element(points, i, k);
        lifted[i * (d + 1) + d] = heights[i];
        apex[d] = fmax(apex[d], heights[i] + 1);
    }
}

/* Returns whether the facet is a lower one. It calls nothing in qhull that can fail, since an
 * error outside qh_new_qhull would end the process. */
static bool read_facet(qhT *qh, const facetT *facet, size_t *vertices)
{
    const int size = qh->hull_dim;
    if (!facet->simplicial || !facet->normal || facet->normal[size - 1] >= 0) return false;
    for (int j = 0; j < size; j++) {
        const vertexT *vertex = SETelemt_(facet->vertices, j, vertexT);
        const int row = vertex ? qh_pointid(qh, vertex->point) : -1;
        if (row < 0 || row >= qh->num_points - 1) return false;
        vertices[j] = (size_t)row;
    }
    return true;
}

surro_status lower_hull(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                        const double *heights, size_t **vertices, size_t *count)
{
    SURRO_SCRATCH(scratch);
    const size_t size = points->columns + 1;
    double *lifted = surro_doubles(scratch, points->rows + 1, size);
    char *options = surro_format(scratch, "qhull Qt TF20000 Tf%s", size > 4 ? " Qx" : "");
    qhull_run *run = NULL;
    SURRO_TRY(start_run(ctx, scratch, &run));
    lift(points, heights, lifted);
    qhT *qh = &run->qh;
    const int code = qh_new_qhull(qh, (int)size, (int)points->rows + 1, lifted, False, options,
                                  NULL, run->messages);
    SURRO_TRY(run->status);
    if (code == qh_ERRmem) return SURRO_FAIL(ctx, SURRO_MEMORY, "out of memory in qhull");
    if (code != qh_ERRnone)
        return SURRO_FAIL(ctx, SURRO_NUMERIC,
                          "some points are too nearly in one place or plane for qhull (its error "
                          "%d); round them to fewer digits",
                          code);
    *vertices = SURRO_NEW(pool, size_t, (size_t)qh->num_facets * size);
    SURRO_TRY(surro_allocated(ctx, pool));
    *count = 0;
    for (const facetT *facet = qh->facet_list; facet && facet->next; facet = facet->next)
        *count += read_facet(qh, facet, *vertices + *count * size);
    return SURRO_OK;
}
