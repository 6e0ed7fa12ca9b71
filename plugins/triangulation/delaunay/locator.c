#include "locator.h"

#include "linalg/blas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A simplex is flat if a vertex is this near the plane of the others. */
#define FLAT 1e-12

static int by_row(const void *a, const void *b)
{
    const size_t row_a = *(const size_t *)a, row_b = *(const size_t *)b;
    return (row_a > row_b) - (row_a < row_b);
}

static void swap_rows(double *a, size_t d, size_t i, size_t j)
{
    for (size_t k = 0; k < d; k++) {
        const double held = a[i * d + k];
        a[i * d + k] = a[j * d + k];
        a[j * d + k] = held;
    }
}

/* Gauss-Jordan by rows, which spoils `a`. Returns the determinant's size. These matrices are too
 * many and too small for LAPACK. */
static double invert(double *a, size_t d, double *inverse)
{
    double determinant = 1;
    for (size_t i = 0; i < d * d; i++) inverse[i] = i % (d + 1) == 0;
    for (size_t j = 0; j < d; j++) {
        size_t best = j;
        for (size_t i = j + 1; i < d; i++)
            if (fabs(a[i * d + j]) > fabs(a[best * d + j])) best = i;
        swap_rows(a, d, j, best);
        swap_rows(inverse, d, j, best);
        const double pivot = a[j * d + j];
        if (pivot == 0) return 0;
        determinant *= fabs(pivot);
        for (size_t k = 0; k < d; k++) a[j * d + k] /= pivot, inverse[j * d + k] /= pivot;
        for (size_t i = 0; i < d; i++) {
            const double part = i == j ? 0 : a[i * d + j];
            for (size_t k = 0; k < d; k++)
                a[i * d + k] -= part * a[j * d + k],
                    inverse[i * d + k] -= part * inverse[j * d + k];
        }
    }
    return determinant;
}

/* Sets the inverse of the simplex's edges and its volume, and returns false if it is flat. */
static bool measure_simplex(const frame *box, const size_t *vertices, double *edges,
                            double *inverse, double *volume)
{
    const size_t d = box->unit.columns;
    for (size_t k = 0; k < d; k++) {
        const double *u = surro_column(&box->unit, k);
        for (size_t j = 0; j < d; j++) edges[k * d + j] = u[vertices[j + 1]] - u[vertices[0]];
    }
    *volume = invert(edges, d, inverse);
    bool solid = *volume > 0;
    for (size_t i = 0; i < d * d; i++) solid = solid && fabs(inverse[i]) < 1 / FLAT;
    for (size_t k = 0; k < d; k++) *volume *= box->width[k] / (double)(k + 1);
    return solid;
}

static surro_status keep_solid(surro_context *ctx, surro_triangulation *mesh, size_t count)
{
    locator *map = mesh->base.state;
    const size_t d = mesh->points.columns;
    double *edges = surro_doubles(mesh->base.pool, d, d);
    map->inverses = surro_doubles(mesh->base.pool, count, d * d);
    mesh->volumes = surro_doubles(mesh->base.pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, mesh->base.pool));
    for (size_t s = 0; s < count; s++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        size_t *kept = mesh->vertices + mesh->count * (d + 1);
        double *volume = &mesh->volumes[mesh->count];
        memmove(kept, mesh->vertices + s * (d + 1), (d + 1) * sizeof *kept);
        qsort(kept, d + 1, sizeof *kept, by_row);
        if (!measure_simplex(&map->box, kept, edges, map->inverses + mesh->count * d * d, volume))
            continue;
        if (*volume == 0 || isinf(*volume))
            return SURRO_FAIL(ctx, SURRO_INVALID, "the volumes are too %s; change the units",
                              *volume == 0 ? "small" : "large");
        mesh->count++;
    }
    return mesh->count ? SURRO_OK : SURRO_FAIL(ctx, SURRO_INVALID, "every simplex is flat");
}

/* The face across from one vertex. Its code is the sum of a random number for each of its own. */
typedef struct face {
    uint64_t code;
    size_t place; /* of that vertex among those of all simplices, from 1; 0 for no face */
} face;

/* An open hash table of the faces met so far. It has more slots than there are faces. */
typedef struct face_table {
    face *slots;
    size_t count;
} face_table;

static face *slot_for(const face_table *seen, uint64_t code)
{
    size_t i = code % seen->count;
    while (seen->slots[i].place && seen->slots[i].code != code) i = (i + 1) % seen->count;
    return &seen->slots[i];
}

static void link_simplex(const surro_triangulation *mesh, const uint64_t *codes,
                         const face_table *seen, size_t simplex)
{
    const locator *map = mesh->base.state;
    const size_t size = mesh->points.columns + 1, first = simplex * size;
    uint64_t sum = 0;
    for (size_t place = first; place < first + size; place++) sum += codes[mesh->vertices[place]];
    for (size_t place = first; place < first + size; place++) {
        const uint64_t code = sum - codes[mesh->vertices[place]];
        face *other = slot_for(seen, code);
        map->neighbours[place] = other->place ? (other->place - 1) / size : NO_SIMPLEX;
        if (other->place) map->neighbours[other->place - 1] = simplex;
        *other = (face){code, place + 1};
    }
}

static surro_status link_neighbours(surro_context *ctx, const surro_triangulation *mesh)
{
    SURRO_SCRATCH(scratch);
    locator *map = mesh->base.state;
    const size_t count = mesh->count * (mesh->points.columns + 1), slots = count + count / 2;
    uint64_t *codes = SURRO_NEW(scratch, uint64_t, mesh->points.rows);
    const face_table seen = {SURRO_NEW(scratch, face, slots), slots};
    map->neighbours = SURRO_NEW(mesh->base.pool, size_t, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, mesh->base.pool));
    surro_random random = surro_random_stream(0, 0);
    for (size_t i = 0; i < mesh->points.rows; i++) codes[i] = surro_random_bits(&random);
    for (size_t s = 0; s < mesh->count; s++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        link_simplex(mesh, codes, &seen, s);
    }
    return SURRO_OK;
}

static surro_status find_rim(surro_context *ctx, const surro_triangulation *mesh)
{
    SURRO_SCRATCH(scratch);
    locator *map = mesh->base.state;
    const size_t n = mesh->points.rows, size = mesh->points.columns + 1;
    bool *on_rim = SURRO_NEW(scratch, bool, n);
    size_t *rows = SURRO_NEW(scratch, size_t, n), count = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t first = 0; first < mesh->count * size; first += size)
        for (size_t across = 0; across < size; across++)
            for (size_t j = 0; map->neighbours[first + across] == NO_SIMPLEX && j < size; j++)
                if (j != across) on_rim[mesh->vertices[first + j]] = true;
    for (size_t i = 0; i < n; i++)
        if (on_rim[i]) rows[count++] = i;
    if (count == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "the simplices overlap");
    map->rim = surro_matrix_pick(mesh->base.pool, &map->box.unit, rows, count, NULL, size - 1);
    return surro_allocated(ctx, mesh->base.pool);
}

surro_status chart_simplices(surro_context *ctx, surro_triangulation *mesh, size_t *vertices,
                             size_t count)
{
    mesh->vertices = vertices;
    SURRO_TRY(keep_solid(ctx, mesh, count));
    SURRO_TRY(link_neighbours(ctx, mesh));
    SURRO_TRY(find_rim(ctx, mesh));
    return choose_starts(ctx, mesh);
}
