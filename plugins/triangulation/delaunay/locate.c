/* Finds a point by walking to it from simplex to simplex, starting in its cell of a coarse grid. */
#include "locator.h"

#include "geometry/cone.h"
#include "linalg/blas.h"

#include <math.h>

/* In sides of the box: a point this near the hull is in it. */
#define NEAREST 1e-12

typedef struct walker {
    const surro_triangulation *mesh;
    const locator *map;
    size_t d, simplex;
    double *target, *offset, *weights;
    cone hull;
} walker;

static walker walker_new(surro_pool *pool, const surro_triangulation *mesh)
{
    const locator *map = mesh->base.state;
    const size_t d = mesh->points.columns;
    return (walker){mesh,
                    map,
                    d,
                    .target = surro_doubles(pool, d, 1),
                    .offset = surro_doubles(pool, d, 1),
                    .weights = surro_doubles(pool, d + 1, 1),
                    .hull = cone_new(pool, map->rim.rows, d + 1)};
}

/* Enters a simplex, sets the target's barycentric coordinates in it, and returns the least. */
static double enter(walker *walk, size_t simplex)
{
    const size_t d = walk->d, origin = walk->mesh->vertices[simplex * (d + 1)];
    const double *inverse = walk->map->inverses + simplex * d * d;
    for (size_t k = 0; k < d; k++)
        walk->offset[k] = walk->target[k] - *element(&walk->map->box.unit, origin, k);
    double rest = 1, least = INFINITY;
    for (size_t j = 0; j < d; j++) {
        double weight = 0;
        for (size_t k = 0; k < d; k++) weight += inverse[j * d + k] * walk->offset[k];
        walk->weights[j + 1] = weight;
        rest -= weight;
        least = weight < least ? weight : least;
    }
    walk->simplex = simplex;
    walk->weights[0] = rest;
    return rest < least ? rest : least;
}

/* The neighbour beyond the face that the target is most behind. With `stop_at_rim`, there is none
 * once the target is seen to be outside. */
static size_t next_simplex(const walker *walk, bool stop_at_rim)
{
    const size_t *neighbours = walk->map->neighbours + walk->simplex * (walk->d + 1);
    size_t next = NO_SIMPLEX;
    double least = -INNER_SLACK;
    for (size_t j = 0; j <= walk->d; j++) {
        if (neighbours[j] != NO_SIMPLEX && walk->weights[j] < least)
            least = walk->weights[j], next = neighbours[j];
        if (neighbours[j] == NO_SIMPLEX && stop_at_rim && walk->weights[j] < -RIM_SLACK)
            return NO_SIMPLEX;
    }
    return next;
}

/* Returns the least coordinate where it ends. Only round-off can lead it in a circle. */
static double walk_from(walker *walk, size_t simplex, bool stop_at_rim)
{
    double least = -INFINITY;
    for (size_t step = 0; step < walk->mesh->count && simplex != NO_SIMPLEX; step++) {
        least = enter(walk, simplex);
        simplex = next_simplex(walk, stop_at_rim);
    }
    return least;
}

/* For when a flat simplex, which was dropped, bars the way. */
static void try_every_simplex(walker *walk)
{
    size_t best = 0;
    double most = -INFINITY;
    for (size_t s = 0; s < walk->mesh->count; s++) {
        const double least = enter(walk, s);
        if (least > most) most = least, best = s;
    }
    enter(walk, best);
}

/* The rays from the target to the rim, in the user's proportions, each with a last coordinate 1.
 * Projecting on their cone gives weights in proportion to those of the hull's nearest point. */
static void aim_at_rim(const walker *walk)
{
    const locator *map = walk->map;
    const surro_matrix *rays = &walk->hull.rays, last = surro_columns_view(rays, walk->d, 1);
    double reach = 1;
    for (size_t k = 0; k < walk->d; k++)
        reach = fmax(reach, fabs(walk->target[k]) * (map->box.width[k] / map->longest));
    for (size_t k = 0; k < walk->d; k++) {
        const double stretch = map->box.width[k] / map->longest / reach, from = walk->target[k];
        const double *rim = surro_column(&map->rim, k);
        double *ray = surro_column(rays, k);
#pragma omp simd
        for (size_t i = 0; i < rays->rows; i++) ray[i] = (rim[i] - from) * stretch;
    }
    surro_matrix_fill(&last, 1);
}

/* Moves the target to the nearest point of the hull, and returns how far that was. */
static double move_to_hull(walker *walk)
{
    const locator *map = walk->map;
    const cone *hull = &walk->hull;
    aim_at_rim(walk);
    project_on_cone(&walk->hull);
    double total = 0, squares = 0;
    for (size_t j = 0; j < hull->count; j++) total += hull->weights[j];
    for (size_t k = 0; k < walk->d; k++) {
        double nearest = 0;
        for (size_t j = 0; j < hull->count; j++)
            nearest += hull->weights[j] / total * *element(&map->rim, hull->active[j], k);
        squares += pow((walk->target[k] - nearest) * (map->box.width[k] / map->longest), 2);
        walk->target[k] = nearest;
    }
    return squares > NEAREST * NEAREST ? sqrt(squares) * map->longest : 0;
}

static size_t cell_of(const walker *walk)
{
    const double cuts = (double)walk->map->cuts;
    size_t cell = 0;
    for (size_t k = walk->d; k-- > 0;)
        cell = cell * walk->map->cuts + (size_t)fmin(fmax(walk->target[k] * cuts, 0), cuts - 1);
    return cell;
}

/* Returns the target's distance from the hull. */
static double find_target(walker *walk)
{
    if (walk_from(walk, walk->map->starts[cell_of(walk)], true) >= -INNER_SLACK) return 0;
    const double distance = move_to_hull(walk);
    if (walk_from(walk, walk->simplex, false) < -RIM_SLACK) try_every_simplex(walk);
    return distance;
}

static void write_weights(const walker *walk, const surro_matrix *weights, size_t row)
{
    double total = 0;
    for (size_t j = 0; j <= walk->d; j++) total += fmax(walk->weights[j], 0);
    for (size_t j = 0; j <= walk->d; j++)
        *element(weights, row, j) = fmax(walk->weights[j], 0) / total;
}

surro_status locate_points(surro_context *ctx, const surro_triangulation *mesh,
                           const surro_matrix *x, const surro_locations *locations)
{
    SURRO_SCRATCH(scratch);
    walker walk = walker_new(scratch, mesh);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const frame *box = &walk.map->box;
    for (size_t i = 0; i < x->rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        for (size_t k = 0; k < walk.d; k++) {
            const double u = (*element(x, i, k) - box->low[k]) / box->width[k];
            walk.target[k] = fabs(u) < FARTHEST ? u : copysign(FARTHEST, u);
        }
        locations->distances[i] = find_target(&walk);
        locations->simplices[i] = walk.simplex;
        write_weights(&walk, &locations->weights, i);
    }
    return SURRO_OK;
}

surro_status choose_starts(surro_context *ctx, const surro_triangulation *mesh)
{
    SURRO_SCRATCH(scratch);
    locator *map = mesh->base.state;
    walker walk = walker_new(scratch, mesh);
    map->cuts = (size_t)pow((double)mesh->count, 1 / (double)walk.d);
    size_t cells = 1;
    for (size_t k = 0; k < walk.d; k++) cells *= map->cuts;
    map->starts = SURRO_NEW(mesh->base.pool, size_t, cells);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, mesh->base.pool));
    for (size_t cell = 0; cell < cells; cell++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        for (size_t k = 0, rest = cell; k < walk.d; k++, rest /= map->cuts)
            walk.target[k] = ((double)(rest % map->cuts) + 0.5) / (double)map->cuts;
        walk_from(&walk, walk.simplex, false);
        map->starts[cell] = walk.simplex;
    }
    return SURRO_OK;
}
