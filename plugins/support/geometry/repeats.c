#include "geometry/repeats.h"

#include "numerics/heap.h"
#include "numerics/linear.h"

#include <math.h>
#include <surro/plugin/tasks.h>

double squared_distance(const surro_matrix *points, size_t a, size_t b)
{
    double sum = 0;
    for (size_t k = 0; k < points->columns; k++) {
        const double step = *element(points, a, k) - *element(points, b, k);
        sum += step * step;
    }
    return sum;
}

/* The rows by their place along a direction that no grid follows. Keys differ by no more than the
 * points do, since the squares of its components sum to less than 1. */
static surro_status sweep(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                          const ranked **sorted)
{
    ranked *rows = SURRO_NEW(pool, ranked, points->rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < points->rows; i++) {
        rows[i].item = i;
        for (size_t k = 0; k < points->columns; k++)
            rows[i].key += *element(points, i, k) / ((double)k + M_PI_2);
    }
    sort_ranked(rows, points->rows);
    *sorted = rows;
    return SURRO_OK;
}

surro_status group_repeats(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                           double tolerance, groups *found)
{
    SURRO_SCRATCH(scratch);
    const size_t n = points->rows;
    const ranked *rows = NULL;
    size_t *of = SURRO_NEW(pool, size_t, n);
    *found = (groups){0, SURRO_NEW(pool, size_t, n), of};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(sweep(ctx, scratch, points, &rows));
    for (size_t i = 0; i < n; i++) of[i] = i; /* at first, the earliest row that it repeats */
    for (size_t i = 0; i < n; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        for (size_t j = i + 1; j < n && rows[i].key - rows[j].key <= tolerance; j++) {
            const size_t a = smaller(rows[i].item, rows[j].item),
                         b = rows[i].item + rows[j].item - a;
            if (a < of[b] && squared_distance(points, a, b) <= tolerance * tolerance) of[b] = a;
        }
    }
    for (size_t i = 0; i < n; i++) {
        if (of[i] == i) found->first[found->count++] = i;
        of[i] = of[i] == i ? found->count - 1 : of[of[i]];
    }
    return SURRO_OK;
}

surro_status nearest_gaps(surro_context *ctx, const surro_matrix *points, double *gaps)
{
    SURRO_SCRATCH(scratch);
    const ranked *rows = NULL;
    SURRO_TRY(sweep(ctx, scratch, points, &rows));
    for (size_t i = 0; i < points->rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        double gap = INFINITY;
        for (size_t j = i + 1; j < points->rows && pow(rows[i].key - rows[j].key, 2) < gap; j++)
            gap = fmin(gap, squared_distance(points, rows[i].item, rows[j].item));
        for (size_t j = i; j-- > 0 && pow(rows[i].key - rows[j].key, 2) < gap;)
            gap = fmin(gap, squared_distance(points, rows[i].item, rows[j].item));
        gaps[rows[i].item] = gap;
    }
    return SURRO_OK;
}
