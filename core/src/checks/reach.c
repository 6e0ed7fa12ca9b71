/* A point is out of reach if it is much farther from the runs than left-out runs were from those
 * that stayed. With many inputs all distances are alike, so it also is if it lies past all the runs
 * along an input, or along the sum or difference of two, in a region too probable to be empty by
 * chance. */
#include "checks/reach.h"

#include "base/order.h"
#include "interfaces/inputs.h"
#include "model/findings.h"
#include "model/folds.h"
#include "runs/kd_tree.h"
#include "runs/levels.h"

#include <math.h>
#include <stdlib.h>
#include <surro/plugin/distribution.h>
#include <surro/plugin/tasks.h>
#include <surro/random.h>

enum { PROBES = 1024, MOST_RUNS = 2048, MOST_PAIRED_INPUTS = 30, MOST_FENCES = 64 };
#define FALSE_ALARMS 0.01 /* of the fences, on a random design */
#define LEAST_SHARE 0.05  /* less is not worth a warning */

/* No run has weights . (u_a, u_b) above `bound`. An input alone has a second weight of 0. */
typedef struct fence {
    size_t a, b;
    double weights[2], bound;
} fence;

typedef struct reach {
    const kd_tree *tree;
    double radius, spread, share;
    fence fences[MOST_FENCES];
    size_t fence_count;
    const levels *columns; /* of the runs, if an input is coarse */
} reach;

bool is_unvaried(const surro_model *model, size_t input)
{
    return model->inputs->laws[input]->sd > 0 &&
           !varies(surro_column(&model->x, input), model->x.rows);
}

bool has_few_levels(const surro_model *model, size_t active_input, const levels *column,
                    size_t most)
{
    return column->count <= most && 2 * column->count <= model->points.point_count &&
           !model->active_inputs.laws[active_input]->has_atoms;
}

surro_matrix tried_points(surro_pool *pool, const surro_model *model, size_t most, size_t *worked)
{
    size_t count = 0;
    const size_t n = model->x.rows, *rows = some_rows(pool, n + model->failed.rows, most, &count);
    const surro_matrix x = surro_matrix_new(pool, count, model->active_inputs.count);
    *worked = 0;
    for (size_t i = 0; rows && x.values && i < count; i++) {
        const bool has_worked = rows[i] < n;
        const surro_matrix *from = has_worked ? &model->x : &model->failed;
        *worked += has_worked;
        for (size_t k = 0; k < x.columns; k++)
            surro_column(&x, k)[i] =
                surro_column(from, model->active[k])[has_worked ? rows[i] : rows[i] - n];
    }
    return x;
}

surro_status draw_probes(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         size_t count, surro_matrix *x)
{
    size_t *strata = SURRO_NEW(pool, size_t, count);
    *x = surro_matrix_new(pool, count, inputs->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_random random = surro_random_stream(0, 0);
    for (size_t k = 0; k < x->columns; k++) {
        surro_random_permutation(&random, strata, count);
        for (size_t i = 0; i < count; i++)
            surro_column(x, k)[i] = ((double)strata[i] + 0.5) / (double)count;
    }
    return surro_from_unit(ctx, inputs, x);
}

surro_status unit_points(surro_context *ctx, surro_pool *pool, const surro_model *model,
                         const surro_matrix *x, surro_matrix *unit)
{
    SURRO_SCRATCH(scratch);
    surro_matrix ordered;
    SURRO_TRY(pick_inputs(ctx, scratch, model->inputs, x, &ordered));
    SURRO_TRY(surro_require_finite(ctx, &ordered, "the points"));
    *unit = active_part(pool, model, &ordered);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_to_unit(ctx, &model->active_inputs, unit);
}

typedef struct survey {
    surro_matrix runs, probes;
    partition classes; /* of those runs */
    size_t current;    /* the run whose neighbour is sought */
} survey;

static double close_in_on_others(size_t row, double squared_distance, double squared_radius,
                                 void *data)
{
    const survey *job = data;
    return job->classes.of_run[row] == job->classes.of_run[job->current] ? squared_radius
                                                                         : squared_distance;
}

/* Half as much again as the median distance to another class, or the 95% point if that is more; and
 * more for few runs, whose distances scatter. */
static surro_status find_radius(surro_context *ctx, survey *job, reach *found)
{
    SURRO_SCRATCH(scratch);
    const size_t n = job->runs.rows;
    double *distances = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (job->current = 0; job->current < n; job->current++)
        distances[job->current] = sqrt(
            kd_search(found->tree, &job->runs, job->current, INFINITY, close_in_on_others, job));
    qsort(distances, n, sizeof *distances, by_value);
    found->radius = fmax(1.5 * distances[n / 2], distances[n * 95 / 100]) *
                    (1 + 3 / (double)job->classes.count);
    return surro_check_cancelled(ctx);
}

static double along(const fence *side, const surro_matrix *unit, size_t i)
{
    return side->weights[0] * surro_column(unit, side->a)[i] +
           side->weights[1] * surro_column(unit, side->b)[i];
}

/* n independent runs miss a region of probability m with the chance (1 - m)^n. */
static void try_fence(const survey *job, fence side, double tries, reach *found)
{
    size_t outside = 0;
    side.bound = -INFINITY;
    for (size_t i = 0; i < job->runs.rows; i++)
        side.bound = fmax(side.bound, along(&side, &job->runs, i));
    for (size_t i = 0; i < PROBES; i++)
        outside += along(&side, &job->probes, i) > side.bound + 1e-9;
    const double share = (double)outside / PROBES;
    if (share > LEAST_SHARE / 4 &&
        tries * pow(1 - share, (double)job->classes.count) < FALSE_ALARMS &&
        found->fence_count < MOST_FENCES)
        found->fences[found->fence_count++] = side;
}

static void find_fences(const survey *job, reach *found)
{
    const size_t d = job->runs.columns, paired = d <= MOST_PAIRED_INPUTS ? d : 0;
    const double tries = 2 * (double)(paired ? d * d : d);
    for (size_t k = 0; k < 2 * d; k++)
        try_fence(job, (fence){k / 2, k / 2, {k % 2 ? -1 : 1}}, tries, found);
    for (size_t a = 0; a < paired; a++)
        for (size_t b = 0; b < a; b++)
            for (int corner = 0; corner < 4; corner++)
                try_fence(job,
                          (fence){a,
                                  b,
                                  {corner & 1 ? -M_SQRT1_2 : M_SQRT1_2,
                                   corner & 2 ? -M_SQRT1_2 : M_SQRT1_2}},
                          tries, found);
}

static double distance_beyond(const reach *found, const surro_matrix *unit, size_t i)
{
    double distance = fmax(kd_distance(found->tree, unit, i) - found->radius, 0);
    for (const fence *side = found->fences; side < found->fences + found->fence_count; side++)
        distance = fmax(distance, along(side, unit, i) - side->bound);
    return distance;
}

static surro_status start_survey(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                 survey *job)
{
    const run_classes *classes = NULL;
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    size_t n = 0;
    const size_t *rows = some_rows(pool, model->x.rows, MOST_RUNS, &n);
    uint64_t *keys = SURRO_NEW(pool, uint64_t, n);
    job->runs =
        surro_matrix_pick(pool, &model->x, rows, n, model->active, model->active_inputs.count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) keys[i] = independent_runs(classes).of_run[rows[i]];
    job->classes = partition_by(pool, keys, n);
    SURRO_TRY(draw_probes(ctx, pool, &model->active_inputs, PROBES, &job->probes));
    SURRO_TRY(surro_to_unit(ctx, &model->active_inputs, &job->probes));
    return surro_to_unit(ctx, &model->active_inputs, &job->runs);
}

/* Runs on the axes leave all else out of reach, however near it is. */
static surro_status find_reach(surro_context *ctx, surro_pool *pool, const surro_model *model,
                               size_t output, const void **found)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    survey job = {0};
    SURRO_TRY(start_survey(ctx, scratch, model, &job));
    reach made = {kd_tree_new(pool, &job.runs)};
    SURRO_TRY(surro_allocated(ctx, pool));
    const bool is_on_axes = surro_is_one_at_a_time(&job.runs);
    if (!is_on_axes) SURRO_TRY(find_radius(ctx, &job, &made));
    find_fences(&job, &made);
    for (size_t i = 0; i < PROBES; i++)
        made.share += (distance_beyond(&made, &job.probes, i) > 1e-9) / (double)PROBES;
    if (made.share < LEAST_SHARE + (made.fence_count ? 0 : 1.5 / (double)job.classes.count))
        made.share = 0;
    for (size_t k = 0; k < job.runs.columns; k++)
        made.spread =
            hypot(made.spread, surro_deviation(surro_column(&job.runs, k), job.runs.rows));
    const levels *columns = levels_of(scratch, &job.runs);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; !made.columns && k < job.runs.columns; k++)
        if (is_coarse(model, k, &columns[k])) made.columns = levels_of(pool, &job.runs);
    *found = surro_duplicate(pool, &made, 1, sizeof made);
    return SURRO_OK;
}

surro_status unreached_share(surro_context *ctx, const surro_model *model, double *share,
                             bool *is_short)
{
    const reach *found = NULL;
    SURRO_TRY(find_once(ctx, model, REACH, 0, find_reach, &found));
    *share = found->share;
    for (const fence *side = found->fences; side < found->fences + found->fence_count; side++)
        is_short[side->a] |= side->a == side->b;
    return SURRO_OK;
}

/* Between the levels of a coarse grid, interpolation errs as the square of the gap to the nearest.
 * Midway between two ends of the range, that is as much as the output varies with the input. */
static double error_between_levels(const surro_model *model, const reach *found,
                                   const surro_matrix *unit, size_t i)
{
    double squares = 0;
    for (size_t k = 0; found->columns && k < unit->columns; k++) {
        const levels *column = &found->columns[k];
        double gap = is_coarse(model, k, column) ? 1 : 0;
        for (size_t level = 0; gap > 0 && level < column->count; level++)
            gap = fmin(gap, fabs(surro_column(unit, k)[i] - column->values[level]));
        squares += pow(12 * gap * gap, 2);
    }
    return sqrt(squares / (double)unit->columns);
}

surro_status measure_remoteness(surro_context *ctx, const surro_model *model, const surro_matrix *x,
                                double *remoteness)
{
    SURRO_SCRATCH(scratch);
    const reach *found = NULL;
    surro_matrix unit = {0};
    SURRO_TRY(find_once(ctx, model, REACH, 0, find_reach, &found));
    if (found->share > 0 || found->columns) SURRO_TRY(unit_points(ctx, scratch, model, x, &unit));
    for (size_t i = 0; i < x->rows; i++) {
        if (i % 1024 == 0) SURRO_TRY(surro_check_cancelled(ctx));
        remoteness[i] =
            found->share > 0 ? distance_beyond(found, &unit, i) / fmax(found->spread, 0.01) : 0;
        if (found->columns)
            remoteness[i] = fmax(remoteness[i], error_between_levels(model, found, &unit, i));
    }
    return SURRO_OK;
}
