/* A triangulation: simplices that fill the convex hull of some points. This one sweeps the plane
 * from left to right, which is short but makes thin triangles; put yours in `build`. `locate` tries
 * every triangle, and so serves any triangulation of the plane. */
#include <math.h>
#include <stdlib.h>
#include <surro/plugin.h>

typedef struct point {
    double x, y;
    size_t row;
} point;

static point point_at(const surro_matrix *points, size_t row)
{
    return (point){surro_column(points, 0)[row], surro_column(points, 1)[row], row};
}

/* Positive if a, b, c turn left, and 0 if they are in line up to round-off. */
static double area(point a, point b, point c)
{
    const double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    return fabs(left - right) > 1e-12 * fabs(left) ? (left - right) / 2 : 0;
}

static int from_left(const void *first, const void *second)
{
    const point *a = first, *b = second;
    if (a->x != b->x) return a->x < b->x ? -1 : 1;
    if (a->y != b->y) return a->y < b->y ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static void add_triangle(surro_triangulation *mesh, point a, point b, point c)
{
    size_t *rising = mesh->vertices + 3 * mesh->count;
    const point corners[] = {a, b, c};
    for (size_t j = 0; j < 3; j++) {
        const size_t row = corners[j].row;
        rising[(a.row < row) + (b.row < row) + (c.row < row)] = row;
    }
    mesh->volumes[mesh->count++] = fabs(area(a, b, c));
}

/* Andrew's scan for the upper (side 1) or lower (-1) hull. Each corner it cuts off is a triangle.
 */
static void sweep(surro_triangulation *mesh, const point *sorted, point *hull, double side)
{
    for (size_t i = 0, top = 0; i < mesh->points.rows; i++) {
        const point p = sorted[i];
        if (i > 0 && p.x == sorted[i - 1].x && p.y == sorted[i - 1].y) continue;
        for (; top >= 2 && side * area(hull[top - 2], hull[top - 1], p) > 0; top--)
            add_triangle(mesh, hull[top - 2], hull[top - 1], p);
        hull[top++] = p;
    }
}

static surro_status build(surro_context *ctx, surro_triangulation *mesh)
{
    const size_t n = mesh->points.rows;
    if (mesh->points.columns != 2) return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "it needs two inputs");
    surro_pool *pool = mesh->base.pool; /* lives as long as the triangulation */
    point *sorted = SURRO_NEW(pool, point, n), *hull = SURRO_NEW(pool, point, n);
    mesh->vertices = SURRO_NEW(pool, size_t, 3 * (2 * n));
    mesh->volumes = surro_doubles(pool, 2 * n, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) sorted[i] = point_at(&mesh->points, i);
    qsort(sorted, n, sizeof *sorted, from_left);
    sweep(mesh, sorted, hull, 1);
    sweep(mesh, sorted, hull, -1);
    return mesh->count ? SURRO_OK : SURRO_FAIL(ctx, SURRO_INVALID, "the points are on one line");
}

/* The distance from p to a triangle, and the barycentric weights of the nearest point in it. */
static double project(const surro_triangulation *mesh, size_t triangle, point p, double *weights)
{
    point v[3];
    for (size_t j = 0; j < 3; j++) v[j] = point_at(&mesh->points, mesh->vertices[3 * triangle + j]);
    const double parts[] = {area(p, v[1], v[2]), area(p, v[2], v[0]), area(p, v[0], v[1])};
    for (size_t j = 0; j < 3; j++) weights[j] = parts[j] / (parts[0] + parts[1] + parts[2]);
    if (weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0) return 0;
    double least = INFINITY;
    for (size_t j = 0; j < 3; j++) {
        const point a = v[j], b = v[(j + 1) % 3];
        const double dx = b.x - a.x, dy = b.y - a.y;
        const double along = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy);
        const double t = fmin(fmax(along, 0), 1);
        const double distance = hypot(a.x + t * dx - p.x, a.y + t * dy - p.y);
        if (distance >= least) continue;
        least = distance;
        weights[j] = 1 - t, weights[(j + 1) % 3] = t, weights[(j + 2) % 3] = 0;
    }
    return least;
}

static surro_status locate(surro_context *ctx, const surro_triangulation *mesh,
                           const surro_matrix *x, const surro_locations *found)
{
    for (size_t i = 0; i < x->rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        found->distances[i] = INFINITY;
        for (size_t triangle = 0; triangle < mesh->count && found->distances[i] > 0; triangle++) {
            double weights[3];
            const double distance = project(mesh, triangle, point_at(x, i), weights);
            if (distance >= found->distances[i]) continue;
            found->distances[i] = distance;
            found->simplices[i] = triangle;
            for (size_t j = 0; j < 3; j++) surro_column(&found->weights, j)[i] = weights[j];
        }
    }
    return SURRO_OK;
}

/* The core saves the points, and the sweep is quick, so loading builds again from them alone. */
static surro_status save(surro_context *ctx, const surro_triangulation *mesh, surro_value *state)
{
    (void)ctx, (void)mesh, (void)state;
    return SURRO_OK;
}

static surro_status load(surro_context *ctx, surro_triangulation *mesh, const surro_value *state)
{
    (void)state;
    return build(ctx, mesh);
}

/* There are no other slots; see surro/plugin/triangulation.h. */
static const surro_triangulation_table table = {
    .size = sizeof table, .build = build, .locate = locate, .save = save, .load = load};

static const surro_method methods[] = {
    {SURRO_TRIANGULATION, "@NAME@", "triangles from a sweep of the plane", .triangulation = &table},
};

SURRO_PLUGIN(methods);
