#include "interfaces/instance.h"

#include <stdlib.h>
#include <surro/plugin/triangulation.h>

static const surro_triangulation_table *slots(const surro_triangulation *triangulation)
{
    return triangulation->base.method->triangulation;
}

static surro_status start(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                          const surro_matrix *points, surro_triangulation **made)
{
    if (points->rows == 0 || points->columns == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "there are no points to triangulate");
    SURRO_TRY(surro_require_finite(ctx, points, "the points"));
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_TRIANGULATION, spec, sizeof **made, &base));
    *made = (surro_triangulation *)base;
    (*made)->points = surro_matrix_copy(pool, points);
    return surro_allocated(ctx, pool);
}

static surro_status check_simplices(surro_context *ctx, const surro_triangulation *made)
{
    const size_t size = made->points.columns + 1, *vertices = made->vertices;
    if (made->count == 0 || !vertices || !made->volumes)
        return SURRO_FAIL(ctx, SURRO_INVALID, "it made no simplices");
    for (size_t i = 0; i < made->count * size; i++)
        if (vertices[i] >= made->points.rows || (i % size > 0 && vertices[i] <= vertices[i - 1]))
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "the vertices of simplex %zu are not points in rising order",
                              i / size + 1);
    return SURRO_OK;
}

surro_status surro_triangulate(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                               const surro_matrix *points,
                               const surro_triangulation **triangulation)
{
    surro_triangulation *made = NULL;
    SURRO_TRY(start(ctx, pool, spec, points, &made));
    TRY_SLOT(ctx, &made->base, slots(made)->build(ctx, made));
    TRY_SLOT(ctx, &made->base, check_simplices(ctx, made));
    *triangulation = made;
    return SURRO_OK;
}

surro_status surro_triangulation_save(surro_context *ctx, const surro_triangulation *triangulation,
                                      surro_value *state)
{
    TRY_SLOT(ctx, &triangulation->base, slots(triangulation)->save(ctx, triangulation, state));
    return SURRO_OK;
}

surro_status surro_triangulation_load(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                      const surro_matrix *points, const surro_value *state,
                                      const surro_triangulation **triangulation)
{
    surro_triangulation *made = NULL;
    SURRO_TRY(start(ctx, pool, spec, points, &made));
    TRY_SLOT(ctx, &made->base, slots(made)->load(ctx, made, state));
    TRY_SLOT(ctx, &made->base, check_simplices(ctx, made));
    *triangulation = made;
    return SURRO_OK;
}

surro_status surro_locate(surro_context *ctx, surro_pool *pool,
                          const surro_triangulation *triangulation, const surro_matrix *x,
                          surro_locations *locations)
{
    const size_t d = triangulation->points.columns;
    if (x->columns != d)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the points need %zu column%s, not %zu", d,
                          d == 1 ? "" : "s", x->columns);
    SURRO_TRY(surro_require_finite(ctx, x, "the points"));
    *locations =
        (surro_locations){SURRO_NEW(pool, size_t, x->rows), surro_matrix_new(pool, x->rows, d + 1),
                          surro_doubles(pool, x->rows, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    TRY_SLOT(ctx, &triangulation->base,
             slots(triangulation)->locate(ctx, triangulation, x, locations));
    for (size_t i = 0; i < x->rows; i++)
        if (locations->simplices[i] >= triangulation->count)
            return SURRO_FAIL(ctx, SURRO_INVALID, "triangulation '%s' put point %zu in no simplex",
                              triangulation->base.method->name, i + 1);
    return SURRO_OK;
}

surro_status surro_triangulation_write_c(surro_context *ctx, surro_source *source,
                                         const surro_triangulation *triangulation,
                                         const char **name)
{
    TRY_WRITE_C(ctx, &triangulation->base, slots(triangulation)->write_c, name, source,
                triangulation);
    return SURRO_OK;
}

/* For each point, a chain of its places among the vertices. Links count from 1; 0 ends a chain. */
typedef struct incidence {
    const surro_triangulation *triangulation;
    size_t *first, *next;
    size_t *seen; /* the last visit that met each point */
    size_t visit;
} incidence;

/* Counts the edges from a point to later ones, and lists them unless `ends` is NULL. */
static size_t edges_from(incidence *chains, size_t point, size_t *ends)
{
    const size_t size = chains->triangulation->points.columns + 1;
    size_t count = 0;
    chains->visit++;
    for (size_t link = chains->first[point]; link; link = chains->next[link - 1])
        for (size_t place = link; place % size > 0; place++) {
            const size_t other = chains->triangulation->vertices[place];
            if (chains->seen[other] == chains->visit) continue;
            chains->seen[other] = chains->visit;
            if (ends) ends[2 * count] = point, ends[2 * count + 1] = other;
            count++;
        }
    return count;
}

static int by_second_end(const void *a, const void *b)
{
    const size_t end_a = ((const size_t *)a)[1], end_b = ((const size_t *)b)[1];
    return (end_a > end_b) - (end_a < end_b);
}

surro_status surro_triangulation_edges(surro_context *ctx, surro_pool *pool,
                                       const surro_triangulation *triangulation, size_t **ends,
                                       size_t *count)
{
    SURRO_SCRATCH(scratch);
    const size_t n = triangulation->points.rows;
    const size_t places = triangulation->count * (triangulation->points.columns + 1);
    incidence chains = {triangulation, SURRO_NEW(scratch, size_t, n),
                        SURRO_NEW(scratch, size_t, places), SURRO_NEW(scratch, size_t, n)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t place = 0; place < places; place++) {
        chains.next[place] = chains.first[triangulation->vertices[place]];
        chains.first[triangulation->vertices[place]] = place + 1;
    }
    *count = 0;
    for (size_t point = 0; point < n; point++) *count += edges_from(&chains, point, NULL);
    size_t *next = *ends = SURRO_NEW(pool, size_t, 2 * *count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t point = 0; point < n; point++) {
        const size_t added = edges_from(&chains, point, next);
        qsort(next, added, 2 * sizeof *next, by_second_end);
        next += 2 * added;
    }
    return SURRO_OK;
}
