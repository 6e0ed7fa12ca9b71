#include "geometry/frame.h"

#include "linalg/blas.h"

#include <float.h>
#include <math.h>

/* Points are flat if they are thinner than their round-off, kept between these shares of a side. */
#define ALWAYS_FLAT 1e-9
#define NEVER_FLAT 1e-4

/* Returns the round-off of the column, as a share of its width. */
static double frame_column(const surro_matrix *points, size_t k, const frame *box)
{
    const double *x = surro_column(points, k);
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < points->rows; i++) low = fmin(low, x[i]), high = fmax(high, x[i]);
    box->low[k] = low;
    box->width[k] = high - low;
    if (high == low) return 0;
    for (size_t i = 0; i < points->rows; i++)
        *element(&box->unit, i, k) = (x[i] - low) / (high - low);
    return 4 * DBL_EPSILON * fmax(fabs(low), fabs(high)) / (high - low);
}

/* Gram-Schmidt on the offsets from the first point, which it spoils. */
static size_t count_dimensions(const surro_matrix *unit, double thinnest)
{
    const size_t n = unit->rows;
    size_t rank = 0;
    for (size_t k = 0; k < unit->columns; k++) {
        double *kept = surro_column(unit, rank), reach = 0;
        const double *column = surro_column(unit, k), first = column[0];
        for (size_t i = 0; i < n; i++) kept[i] = column[i] - first;
        for (size_t step = 0; step < 2 * rank; step++) {
            const double *before = surro_column(unit, step % rank);
            surro_add_scaled(-surro_dot(before, kept, n), before, kept, n);
        }
        for (size_t i = 0; i < n; i++) reach = fmax(reach, fabs(kept[i]));
        if (reach <= thinnest) continue;
        surro_scale(1 / sqrt(surro_dot(kept, kept, n)), kept, n);
        rank++;
    }
    return rank;
}

surro_status frame_points(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                          frame *box)
{
    const size_t d = points->columns;
    *box = (frame){surro_doubles(pool, d, 1), surro_doubles(pool, d, 1),
                   surro_matrix_new(pool, points->rows, d)};
    SURRO_TRY(surro_allocated(ctx, pool));
    double thinnest = ALWAYS_FLAT;
    for (size_t k = 0; k < d; k++) {
        thinnest += frame_column(points, k, box);
        if (isinf(box->width[k]))
            return SURRO_FAIL(ctx, SURRO_INVALID, "the range of column %zu overflows", k + 1);
    }
    SURRO_SCRATCH(scratch);
    const surro_matrix copy = surro_matrix_copy(scratch, &box->unit);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t rank = count_dimensions(&copy, fmin(thinnest, NEVER_FLAT));
    if (rank == d) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "the points span %zu of %zu dimension%s, so they form no simplex", rank, d,
                      d == 1 ? "" : "s");
}
