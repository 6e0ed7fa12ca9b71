/* Raises the least distance between points: a point of the closest pair swaps a coordinate with
 * another, and the swap stays if both end up farther from all the rest.
 *
 * Distances wrap around the cube. With plain ones, many inputs drive the points onto a shell
 * around the centre, which makes a worse design than no search at all. A wrapped distance favours
 * no place, and is never more than the plain one. */
#include "maximin.h"

#include <math.h>
#include <string.h>

enum { FEWEST_TRIALS = 2000, MOST_TRIALS_A_POINT = 50, FEWEST_TRIALS_A_POINT = 2 };

/* Coordinates to compare, after which a large design gets fewer trials a point. */
#define EFFORT 3e8
/* A gain of less is round-off: centred points have many equal distances. */
#define LEAST_GAIN (1 + 1e-9)

typedef struct search {
    const cloud *design;
    const spares *unused;
    surro_random *random;
    /* For each new point, the squared distance to its neighbour when it was last measured. Of the
     * two ends of any pair, the one that moved last has a gap no wider than the pair. */
    double *gaps;
    double *squares;
} search;

static double measure_gap(const search *job, size_t point)
{
    const surro_matrix *points = &job->design->points;
    const size_t row = job->design->existing + point, count = points->rows;
    double *squares = job->squares, least = INFINITY;
    memset(squares, 0, count * sizeof *squares);
    for (size_t k = 0; k < points->columns; k++) {
        const double *u = surro_column(points, k), at = u[row];
#pragma omp simd
        for (size_t i = 0; i < count; i++) {
            const double wrapped = 0.5 - fabs(fabs(u[i] - at) - 0.5);
            squares[i] += wrapped * wrapped;
        }
    }
    squares[row] = INFINITY;
#pragma omp simd reduction(min : least)
    for (size_t i = 0; i < count; i++) least = squares[i] < least ? squares[i] : least;
    return least;
}

/* A point of the closest pair. Its gap is up to date. */
static surro_status most_crowded(surro_context *ctx, const search *job, size_t *found)
{
    for (;;) {
        SURRO_TRY(surro_check_cancelled(ctx));
        size_t point = 0;
        for (size_t i = 1; i < job->design->added.rows; i++)
            if (job->gaps[i] < job->gaps[point]) point = i;
        const double before = job->gaps[point];
        job->gaps[point] = measure_gap(job, point);
        *found = point;
        if (job->gaps[point] <= before) return SURRO_OK;
    }
}

static void swap(double *a, double *b)
{
    const double kept = *a;
    *a = *b;
    *b = kept;
}

static bool try_swap(const search *job, size_t point)
{
    const surro_matrix *added = &job->design->added;
    const size_t n = added->rows, k = surro_random_below(job->random, added->columns);
    const size_t other = surro_random_below(job->random, n + job->unused->counts[k]);
    double *own = surro_column(added, k) + point;
    double *theirs = other < n ? surro_column(added, k) + other
                               : surro_column(&job->unused->values, k) + (other - n);
    const double needed = LEAST_GAIN * job->gaps[point];
    swap(own, theirs);
    const double gap = measure_gap(job, point);
    const double other_gap = gap > needed && other < n ? measure_gap(job, other) : gap;
    if (other_gap <= needed) {
        swap(own, theirs);
        return false;
    }
    job->gaps[point] = gap;
    if (other < n) job->gaps[other] = other_gap;
    return true;
}

static size_t count_trials(const cloud *design)
{
    const double n = (double)design->added.rows;
    const double affordable = EFFORT / (double)(design->points.rows * design->points.columns);
    return (size_t)fmax(fmin(FEWEST_TRIALS + MOST_TRIALS_A_POINT * n, affordable),
                        FEWEST_TRIALS_A_POINT * n);
}

surro_status spread_points(surro_context *ctx, surro_random *random, const cloud *design,
                           const spares *unused)
{
    SURRO_SCRATCH(scratch);
    const search job = {design, unused, random, surro_doubles(scratch, design->added.rows, 1),
                        surro_doubles(scratch, design->points.rows, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t point = 0;
    SURRO_TRY(most_crowded(ctx, &job, &point));
    for (size_t trials = count_trials(design); trials > 0; trials--) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (try_swap(&job, point)) SURRO_TRY(most_crowded(ctx, &job, &point));
    }
    return SURRO_OK;
}
