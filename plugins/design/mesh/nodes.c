#include "nodes.h"

#include "geometry/repeats.h"
#include "linalg/blas.h"

#include <math.h>

/* The probability that the box leaves out at an end where the law's density vanishes. */
#define TAIL 1e-3
enum { MOST_INPUTS_WITH_CORNERS = 10 };

static const surro_distribution *law_of(const nodes *mesh, size_t column)
{
    return mesh->inputs->laws[mesh->varying[column]];
}

static double tail_at(const surro_distribution *law, double end)
{
    double density = 0;
    if (isfinite(end)) surro_pdf(law, 1, &end, &density);
    return density > 0 ? 0 : TAIL;
}

void snap_to_atoms(const nodes *mesh, const surro_matrix *points)
{
    for (size_t k = 0; k < points->columns; k++) {
        if (!law_of(mesh, k)->has_atoms) continue;
        double *u = surro_column(points, k);
        surro_quantile(law_of(mesh, k), points->rows, u, u);
        surro_cdf(law_of(mesh, k), points->rows, u, u);
    }
}

surro_matrix to_inputs(surro_pool *pool, const nodes *mesh, const surro_matrix *points)
{
    const surro_matrix x = surro_matrix_new(pool, points->rows, mesh->inputs->count);
    for (size_t k = 0; k < x.columns; k++)
        for (size_t i = 0; i < x.rows; i++) *element(&x, i, k) = mesh->inputs->laws[k]->mean;
    for (size_t k = 0; x.values && k < points->columns; k++)
        surro_quantile(law_of(mesh, k), x.rows, surro_column(points, k),
                       surro_column(&x, mesh->varying[k]));
    return x;
}

static surro_status count_corners(surro_context *ctx, const surro_value *options, size_t d,
                                  size_t *count)
{
    const bool wanted = !surro_is(options, "corners", "none");
    *count = wanted && d <= MOST_INPUTS_WITH_CORNERS ? (size_t)1 << d : 0;
    if (*count || !wanted || !surro_get(options, "corners")) return SURRO_OK;
    return SURRO_FAIL(
        ctx, SURRO_INVALID,
        "%zu varying inputs have too many corners; beyond %d, 'corners' must be \"none\"", d,
        MOST_INPUTS_WITH_CORNERS);
}

/* One column of the existing points, the model's runs and the corners, all within the box. */
static void fill_column(const surro_design *design, const nodes *mesh, size_t k,
                        const surro_matrix *points)
{
    const surro_distribution *law = law_of(mesh, k);
    const surro_matrix *runs = surro_model_x(design->model), *existing = &design->existing;
    const size_t input = mesh->varying[k], known = existing->rows + runs->rows;
    const double low = mesh->low[k] = tail_at(law, law->lower);
    const double high = mesh->high[k] = 1 - tail_at(law, law->upper);
    double *u = surro_column(points, k);
    for (size_t i = 0; i < existing->rows; i++) u[i] = *element(existing, i, input);
    surro_cdf(law, runs->rows, surro_column(runs, input), u + existing->rows);
    const double rounding = 1e-4; /* a corner that was run may come back with fewer digits */
    for (size_t i = 0; i < known; i++)
        u[i] = u[i] < low + rounding ? low : u[i] > high - rounding ? high : u[i];
    for (size_t i = known; i < points->rows; i++) u[i] = (i - known) >> k & 1 ? high : low;
}

surro_status gather_nodes(surro_context *ctx, const surro_design *design, const cloud *all,
                          nodes *mesh)
{
    surro_pool *pool = design->base.pool;
    const size_t d = all->points.columns;
    const size_t known = design->existing.rows + surro_model_x(design->model)->rows;
    size_t corners = 0;
    SURRO_TRY(count_corners(ctx, design->base.options, d, &corners));
    const surro_matrix points = surro_matrix_new(pool, known + corners, d);
    *mesh =
        (nodes){design->inputs, all->inputs, surro_doubles(pool, d, 1), surro_doubles(pool, d, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < d; k++) fill_column(design, mesh, k, &points);
    snap_to_atoms(mesh, &points);
    groups distinct;
    SURRO_TRY(group_repeats(ctx, pool, &points, SAME_COORDINATE, &distinct));
    while (mesh->known < distinct.count && distinct.first[mesh->known] < known) mesh->known++;
    mesh->points = surro_matrix_pick(pool, &points, distinct.first, distinct.count, NULL, d);
    return surro_allocated(ctx, pool);
}
