/* The Delaunay triangulation: the underside of the hull of the points, lifted to a paraboloid. */
#include "locator.h"

#include "geometry/cost.h"
#include "geometry/repeats.h"
#include "hull.h"
#include "linalg/blas.h"
#include "optimise/heap.h"

#include <math.h>

/* Some hundreds of megabytes, and a good part of a minute. */
#define MOST_COST 3e7
/* Points on one sphere, as in a grid, tie. qhull would cut each tied cell without regard to the
 * next, leaving faces that do not match. So each point is raised at random, by up to this share of
 * its squared distance to the nearest: that breaks the ties, and can hide no point. */
#define TIE_BREAK 1e-6
/* As a share of the longest side: a narrower one is to blame if points are lost. */
#define NARROW 1e-5

static surro_status start_locator(surro_context *ctx, surro_triangulation *mesh)
{
    locator *map = mesh->base.state = SURRO_NEW(mesh->base.pool, locator, 1);
    SURRO_TRY(surro_allocated(ctx, mesh->base.pool));
    SURRO_TRY(frame_points(ctx, mesh->base.pool, &mesh->points, &map->box));
    for (size_t k = 0; k < mesh->points.columns; k++)
        map->longest = fmax(map->longest, map->box.width[k]);
    return SURRO_OK;
}

static surro_status require_affordable(surro_context *ctx, size_t n, size_t d)
{
    if (triangulation_cost(n, d) <= MOST_COST) return SURRO_OK;
    size_t most = d + 1;
    for (size_t step = n; step > 0; step /= 2)
        while (triangulation_cost(most + step, d) <= MOST_COST) most += step;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "%zu points in %zu inputs make too many simplices; it takes up to %zu points "
                      "in so many inputs",
                      n, d, most);
}

/* The hull may be stretched along any axis, so only the heights need the true proportions. */
static surro_status lift_points(surro_context *ctx, const locator *map, const surro_matrix *unit,
                                double *heights)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = surro_matrix_copy(scratch, unit);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < x.columns; k++)
        for (size_t i = 0; i < x.rows; i++)
            *element(&x, i, k) = (*element(&x, i, k) - 0.5) * (map->box.width[k] / map->longest);
    SURRO_TRY(nearest_gaps(ctx, &x, heights));
    surro_random random = surro_random_stream(0, 0);
    for (size_t i = 0; i < x.rows; i++) {
        heights[i] *= TIE_BREAK * surro_random_uniform(&random);
        for (size_t k = 0; k < x.columns; k++) heights[i] += pow(*element(&x, i, k), 2);
    }
    return SURRO_OK;
}

static surro_status join_in_space(surro_context *ctx, const surro_triangulation *mesh,
                                  const surro_matrix *unit, size_t **vertices, size_t *count)
{
    SURRO_SCRATCH(scratch);
    double *heights = surro_doubles(scratch, unit->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(lift_points(ctx, mesh->base.state, unit, heights));
    return lower_hull(ctx, mesh->base.pool, unit, heights, vertices, count);
}

static surro_status join_on_line(surro_context *ctx, const surro_triangulation *mesh,
                                 const surro_matrix *unit, size_t **vertices, size_t *count)
{
    SURRO_SCRATCH(scratch);
    ranked *order = SURRO_NEW(scratch, ranked, unit->rows);
    *count = unit->rows - 1;
    *vertices = SURRO_NEW(mesh->base.pool, size_t, 2 * *count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, mesh->base.pool));
    for (size_t i = 0; i < unit->rows; i++) order[i] = (ranked){-unit->values[i], i};
    sort_ranked(order, unit->rows);
    for (size_t i = 0; i < 2 * *count; i++) (*vertices)[i] = order[(i + 1) / 2].item;
    return SURRO_OK;
}

static surro_status review_lost_points(surro_context *ctx, const surro_triangulation *mesh,
                                       size_t distinct)
{
    SURRO_SCRATCH(scratch);
    bool *used = SURRO_NEW(scratch, bool, mesh->points.rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t lost = distinct;
    for (size_t i = 0; i < mesh->count * (mesh->points.columns + 1); i++) {
        lost -= !used[mesh->vertices[i]];
        used[mesh->vertices[i]] = true;
    }
    if (lost == 0) return SURRO_OK;
    const locator *map = mesh->base.state;
    for (size_t k = 0; k < mesh->points.columns; k++)
        if (map->box.width[k] < NARROW * map->longest)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "column %zu is %.1g times as wide as another, and lost in the "
                              "distances; scale the columns, or give the inputs",
                              k + 1, map->box.width[k] / map->longest);
    surro_note_as(ctx, "ill_conditioned",
                  "the triangulation leaves out %zu of %zu points as too near others", lost,
                  distinct);
    return SURRO_OK;
}

static surro_status build(surro_context *ctx, surro_triangulation *mesh)
{
    SURRO_SCRATCH(scratch);
    SURRO_TRY(start_locator(ctx, mesh));
    const surro_matrix *all = &((const locator *)mesh->base.state)->box.unit;
    const size_t d = all->columns;
    groups distinct;
    SURRO_TRY(group_repeats(ctx, scratch, all, 0, &distinct));
    SURRO_TRY(require_affordable(ctx, distinct.count, d));
    const surro_matrix unit =
        surro_matrix_pick(scratch, all, distinct.first, distinct.count, NULL, d);
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t *vertices = NULL, count = 0;
    SURRO_TRY((d == 1 ? join_on_line : join_in_space)(ctx, mesh, &unit, &vertices, &count));
    for (size_t i = 0; i < count * (d + 1); i++) vertices[i] = distinct.first[vertices[i]];
    SURRO_TRY(chart_simplices(ctx, mesh, vertices, count));
    return review_lost_points(ctx, mesh, distinct.count);
}

/* The simplices are saved, since another version of qhull might make others. */
static surro_status save(surro_context *ctx, const surro_triangulation *mesh, surro_value *state)
{
    SURRO_SCRATCH(scratch);
    const size_t count = mesh->count * (mesh->points.columns + 1);
    double *rows = surro_doubles(scratch, count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < count; i++) rows[i] = (double)mesh->vertices[i];
    surro_put_number(state, "simplices", (double)mesh->count);
    surro_put_numbers(state, "vertices", rows, count);
    return SURRO_OK;
}

static surro_status load(surro_context *ctx, surro_triangulation *mesh, const surro_value *state)
{
    const size_t size = mesh->points.columns + 1;
    size_t count = 0;
    const double *rows = NULL;
    SURRO_TRY(surro_read_size(ctx, state, "simplices", (size_t)MOST_COST, &count));
    SURRO_TRY(surro_read_numbers(ctx, state, "vertices", count * size, &rows));
    size_t *vertices = SURRO_NEW(mesh->base.pool, size_t, count * size);
    SURRO_TRY(start_locator(ctx, mesh));
    for (size_t i = 0; i < count * size; i++) {
        if (!(rows[i] >= 0 && rows[i] < (double)mesh->points.rows && rows[i] == floor(rows[i])))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'vertices' has %g, which is no point", rows[i]);
        vertices[i] = (size_t)rows[i];
    }
    return chart_simplices(ctx, mesh, vertices, count);
}

static const surro_triangulation_table table = {sizeof table, build, locate_points,
                                                save,         load,  write_locator};

static const surro_method methods[] = {
    {SURRO_TRIANGULATION, "delaunay", "simplices with no point inside their spheres, by qhull",
     .triangulation = &table},
};

SURRO_PLUGIN(methods);
