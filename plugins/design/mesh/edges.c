#include "edges.h"

#include "geometry/cost.h"
#include "geometry/repeats.h"
#include "linalg/blas.h"

#include <math.h>

/* A node this near a sphere, in squared lengths of the edge, is not inside it: all ties count. */
#define TIE 1e-9
/* A smaller residual is round-off. */
#define SOLVED 1e-7
/* As measured: a unit of triangulation_cost takes as long as so many pairs times nodes. */
#define PAIRS_A_UNIT 10.0
/* 3,000 nodes, whose pairs take 250 MB. */
#define MOST_PAIRS 4.5e6
/* With more inputs, the box has so many edges of its own that they would take every point. */
enum { MOST_INPUTS_WITH_BOX_EDGES = 3 };

static void offer_pair(edges *list, size_t from, size_t to, verdict known)
{
    const nodes *mesh = list->mesh;
    if (from < mesh->known || mesh->points.columns <= MOST_INPUTS_WITH_BOX_EDGES)
        list->pairs[list->count++] = (pair){from, to, known};
}

static surro_status make_room(surro_context *ctx, surro_pool *pool, size_t count, edges *list)
{
    list->pairs = SURRO_NEW(pool, pair, count);
    list->queue.entries = SURRO_NEW(pool, ranked, count);
    return surro_allocated(ctx, pool);
}

static surro_status triangulate(surro_context *ctx, surro_pool *pool, edges *list)
{
    SURRO_SCRATCH(scratch);
    const surro_value *spec = surro_new_text(scratch, "delaunay");
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_triangulation *made = NULL;
    size_t *ends = NULL, count = 0;
    SURRO_TRY(surro_triangulate(ctx, scratch, spec, &list->mesh->points, &made));
    SURRO_TRY(surro_triangulation_edges(ctx, scratch, made, &ends, &count));
    SURRO_TRY(make_room(ctx, pool, count, list));
    for (size_t i = 0; i < count; i++) offer_pair(list, ends[2 * i], ends[2 * i + 1], EDGE);
    return SURRO_OK;
}

static double count_pairs(size_t n)
{
    return (double)n * ((double)n - 1) / 2;
}

static surro_status list_pairs(surro_context *ctx, surro_pool *pool, edges *list)
{
    const size_t n = list->mesh->points.rows, d = list->mesh->points.columns;
    if (count_pairs(n) > MOST_PAIRS)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "%zu points and corners in %zu inputs have too many pairs to test; use "
                          "'farthest'",
                          n, d);
    list->test = cone_new(pool, n, d + 1);
    list->middle = surro_doubles(pool, d, 1);
    list->direction = surro_doubles(pool, d, 1);
    SURRO_TRY(make_room(ctx, pool, (size_t)count_pairs(n), list));
    for (size_t from = 0; from < n; from++)
        for (size_t to = from + 1; to < n; to++) offer_pair(list, from, to, UNTESTED);
    return SURRO_OK;
}

surro_status list_edges(surro_context *ctx, const surro_design *design, const nodes *mesh,
                        edges *list)
{
    const surro_value *options = design->base.options;
    const size_t n = mesh->points.rows, d = mesh->points.columns;
    *list = (edges){.mesh = mesh};
    if (surro_is(options, "edges", "triangulate")) return triangulate(ctx, design->base.pool, list);
    if (!surro_get(options, "edges") &&
        PAIRS_A_UNIT * triangulation_cost(n, d) < count_pairs(n) * (double)n) {
        const surro_status status = triangulate(ctx, design->base.pool, list);
        if (status == SURRO_OK || status == SURRO_CANCELLED || status == SURRO_MEMORY)
            return status;
    } /* The test also takes the flat sets and near ties that a triangulation refuses. */
    return list_pairs(ctx, design->base.pool, list);
}

double along_pair(const edges *list, size_t item, size_t k, double share)
{
    const double *u = surro_column(&list->mesh->points, k), from = u[list->pairs[item].from];
    return from + share * (u[list->pairs[item].to] - from);
}

/* The ray of a node: its offset from the pair's middle, less the part along the pair, and then how
 * deep it lies in the pair's smallest sphere. Both are in units of the pair's length, then shrunk
 * to under 1. */
static void aim_ray(const edges *list, double length, size_t node)
{
    const surro_matrix *u = &list->mesh->points, *rays = &list->test.rays;
    const double *middle = list->middle, *direction = list->direction;
    double square = 0, along = 0;
    for (size_t k = 0; k < u->columns; k++) {
        const double offset = *element(u, node, k) - middle[k];
        square += offset * offset;
        along += offset * direction[k];
    }
    const double shrink = 1 / (length * length + square);
    for (size_t k = 0; k < u->columns; k++)
        *element(rays, node, k) =
            (*element(u, node, k) - middle[k] - along * direction[k]) * length * shrink;
    *element(rays, node, u->columns) = ((0.25 - TIE) * length * length - square) * shrink;
}

/* A pair is an edge if some sphere through it holds no node. By Farkas' lemma there is none exactly
 * when the rays have a positive sum with no offset and some depth. */
static verdict test_pair(edges *list, const pair *ends)
{
    const surro_matrix *u = &list->mesh->points;
    const double length = sqrt(squared_distance(u, ends->from, ends->to));
    for (size_t k = 0; k < u->columns; k++) {
        const double from = *element(u, ends->from, k), to = *element(u, ends->to, k);
        list->middle[k] = (from + to) / 2;
        list->direction[k] = (to - from) / length;
    }
    for (size_t node = 0; node < u->rows; node++) aim_ray(list, length, node);
    for (size_t k = 0; k <= u->columns; k++)
        *element(&list->test.rays, ends->from, k) = *element(&list->test.rays, ends->to, k) = 0;
    return project_on_cone(&list->test) > SOLVED ? EDGE : NO_EDGE;
}

void queue_pairs(edges *list, const double *keys)
{
    list->queue.count = list->count;
    for (size_t i = 0; i < list->count; i++) list->queue.entries[i] = (ranked){keys[i], i};
    arrange_heap(&list->queue);
}

surro_status skip_to_edge(surro_context *ctx, edges *list)
{
    for (; list->queue.count > 0; drop_first(&list->queue)) {
        SURRO_TRY(surro_check_cancelled(ctx));
        pair *first = &list->pairs[list->queue.entries[0].item];
        if (first->verdict == UNTESTED) first->verdict = test_pair(list, first);
        if (first->verdict == EDGE) break;
    }
    return SURRO_OK;
}
