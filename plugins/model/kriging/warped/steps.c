/* Where does the output jump? Let e mark the runs on one side of a gap in an input. As a further
 * column of the trend, it would take the share (e'alpha)^2 / (S e'Pe) of the sum of squares S. */
#include "tune.h"

#include "linalg/blas.h"

#include <math.h>
#include <stdlib.h>
#include <surro/plugin/tasks.h>

/* Either makes a step worth a fit. */
#define LEAST_SHARE 0.08
#define LEAST_STATISTIC 10.0
enum { FEWEST_ON_A_SIDE = 4, FEWEST_LEVELS = 11 };

static int by_input(const void *a, const void *b, void *values)
{
    const size_t i = *(const size_t *)a, j = *(const size_t *)b;
    const double *x = values;
    return x[i] != x[j] ? (x[i] > x[j]) - (x[i] < x[j]) : (i > j) - (i < j);
}

static bool is_taken(const posterior *at, size_t input, double low)
{
    for (size_t k = 0; k < at->theta->features; k++)
        if (at->maps[k].is_step && at->maps[k].input == input && at->maps[k].low == low)
            return true;
    return false;
}

/* The best gap of one input, and its statistic, which is chi-squared with one degree if the output
 * has no jump there. Running sums give those of all gaps in O(n^2). */
static double best_gap(const posterior *at, size_t input, size_t *order, power_map *step)
{
    const size_t n = at->z.rows;
    const double *x = at->mapped[input].x;
    size_t levels = 1;
    double along = 0, square = 0, best = 0;
    for (size_t i = 0; i < n; i++) order[i] = i;
    qsort_r(order, n, sizeof *order, by_input, (void *)x);
    for (size_t i = 0; i + 1 < n; i++) {
        const size_t run = order[i];
        along += at->gp.residual[run];
        square += precision_at(at, run, run);
        for (size_t j = 0; j < i; j++)
            square += 2 * precision_at(at, run > order[j] ? run : order[j], smaller(run, order[j]));
        if (x[run] == x[order[i + 1]]) continue;
        levels++;
        const double statistic = along * along / square / at->variance;
        if (i + 1 < FEWEST_ON_A_SIDE || n - i <= FEWEST_ON_A_SIDE || !(statistic > best) ||
            is_taken(at, input, x[run]))
            continue;
        best = statistic;
        *step = (power_map){input, true, x[run], x[order[i + 1]], .scale = 1};
    }
    return levels >= FEWEST_LEVELS ? best : 0;
}

surro_status find_step(surro_context *ctx, const posterior *at, power_map *step)
{
    SURRO_SCRATCH(scratch);
    const size_t n = at->z.rows;
    size_t *order = SURRO_NEW(scratch, size_t, n);
    SURRO_TRY(surro_allocated(ctx, scratch));
    double best = fmin(LEAST_SHARE * (double)n, LEAST_STATISTIC);
    for (size_t k = 0; k < at->data->runs->x.columns; k++) {
        power_map own = {0};
        const double statistic = best_gap(at, k, order, &own);
        if (statistic > best) best = statistic, *step = own;
        SURRO_TRY(surro_check_cancelled(ctx));
    }
    return SURRO_OK;
}
