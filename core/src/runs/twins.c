#include "runs/kd_tree.h"
#include "runs/layout.h"

#include <math.h>
#include <surro/plugin/tasks.h>

#define WIDEST_GAP 0.1 /* of each input's span, between twins */
#define NARROWEST_GAP 1e-9
#define TWINS_BY_CHANCE 0.005 /* the share of a random design's points that would get one */

/* The chance that two of the points have the same value of an input. */
static double chance_of_tie(const run_table *runs, const levels *column)
{
    const double n = (double)runs->x.rows, replicates = n / (double)runs->points.count;
    double pairs = 0;
    for (size_t level = 0; level < column->count; level++)
        pairs +=
            (double)column->counts[level] * fmax((double)column->counts[level] - replicates, 0);
    return pairs / (n * n);
}

/* Two independent points are within g in every input with the chance prod (2 g + tie_k). */
static double twin_gap(const run_table *runs, const double *ties)
{
    double gap = 2 * WIDEST_GAP, chance = 1;
    while (chance > TWINS_BY_CHANCE && gap > NARROWEST_GAP) {
        gap /= 2;
        chance = (double)runs->points.count;
        for (size_t k = 0; k < runs->x.columns; k++) chance *= 2 * gap + ties[k];
    }
    return gap;
}

/* Each run that has no leader yet leads those around it. Linking twins of twins would chain a
 * whole trajectory into one class. */
typedef struct gathering {
    surro_matrix unit;
    double gap;
    uint64_t *leaders; /* from 1 */
    size_t leader;
} gathering;

static double follow(size_t row, double squared_distance, double squared_radius, void *data)
{
    (void)squared_distance;
    const gathering *job = data;
    bool is_twin = !job->leaders[row];
    for (size_t k = 0; is_twin && k < job->unit.columns; k++)
        is_twin = fabs(surro_column(&job->unit, k)[row] -
                       surro_column(&job->unit, k)[job->leader]) <= job->gap;
    if (is_twin) job->leaders[row] = job->leader + 1;
    return squared_radius;
}

surro_status find_twins(surro_context *ctx, surro_pool *pool, const run_table *runs,
                        partition *twins)
{
    SURRO_SCRATCH(scratch);
    const size_t n = runs->x.rows, d = runs->x.columns;
    gathering job = {spread_evenly(scratch, &runs->x, runs->columns), 0,
                     SURRO_NEW(scratch, uint64_t, n)};
    double *ties = surro_doubles(scratch, d, 1);
    const kd_tree *tree = kd_tree_new(scratch, &job.unit);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) ties[k] = chance_of_tie(runs, &runs->columns[k]);
    /* Many runs are near each other in any case, and a narrow gap keeps the search short. */
    job.gap = fmin(twin_gap(runs, ties), 1 / sqrt((double)runs->points.count));
    for (; job.leader < n; job.leader++) {
        if (job.leader % 1024 == 0) SURRO_TRY(surro_check_cancelled(ctx));
        if (!job.leaders[job.leader])
            kd_search(tree, &job.unit, job.leader, (double)d * job.gap * job.gap, follow, &job);
    }
    *twins = partition_by(pool, job.leaders, n);
    return surro_allocated(ctx, pool);
}
