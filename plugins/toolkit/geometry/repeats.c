#include "geometry/repeats.h"

#include "linalg/blas.h"

#include <math.h>
#include <surro/plugin/tasks.h>

static double squared_gap(const surro_matrix *a, size_t i, const surro_matrix *b, size_t j)
{
    double sum = 0;
    for (size_t k = 0; k < a->columns; k++) {
        const double step = *element(a, i, k) - *element(b, j, k);
        sum += step * step;
    }
    return sum;
}

double squared_distance(const surro_matrix *points, size_t a, size_t b)
{
    return squared_gap(points, a, points, b);
}

/* A point's place along a direction that no grid follows. Keys differ by no more than the points
 * do, since the squares of its components sum to less than 1. */
static double key_of(const surro_matrix *points, size_t row)
{
    double key = 0;
    for (size_t k = 0; k < points->columns; k++)
        key += *element(points, row, k) / ((double)k + M_PI_2);
    return key;
}

surro_status sweep_points(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                          sweep *sorted)
{
    ranked *rows = SURRO_NEW(pool, ranked, points->rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < points->rows; i++) rows[i] = (ranked){key_of(points, i), i};
    sort_ranked(rows, points->rows);
    *sorted = (sweep){points, rows};
    return SURRO_OK;
}

bool has_point_near(const sweep *sorted, const surro_matrix *others, size_t row, double tolerance)
{
    const ranked *rows = sorted->rows;
    const size_t n = sorted->points->rows;
    const double key = key_of(others, row);
    size_t first = 0;
    for (size_t end = n; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (rows[middle].key > key + tolerance) first = middle + 1;
        else end = middle;
    }
    for (size_t i = first; i < n && rows[i].key >= key - tolerance; i++)
        if (squared_gap(sorted->points, rows[i].item, others, row) <= tolerance * tolerance)
            return true;
    return false;
}

surro_status group_repeats(surro_context *ctx, surro_pool *pool, const surro_matrix *points,
                           double tolerance, groups *found)
{
    SURRO_SCRATCH(scratch);
    const size_t n = points->rows;
    sweep sorted;
    size_t *of = SURRO_NEW(pool, size_t, n);
    *found = (groups){0, SURRO_NEW(pool, size_t, n), of};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(sweep_points(ctx, scratch, points, &sorted));
    const ranked *rows = sorted.rows;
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
    sweep sorted;
    SURRO_TRY(sweep_points(ctx, scratch, points, &sorted));
    const ranked *rows = sorted.rows;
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
