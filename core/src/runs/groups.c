/* Groups come in two forms. Some inputs are the same throughout a group, as a simulation's are at
 * each of its time steps; or each run differs from another in one input, as in the designs of
 * Morris and Saltelli. */
#include "runs/layout.h"

#include <math.h>
#include <surro/plugin/runs.h>
#include <surro/plugin/tasks.h>

enum { MOST_STARTS = 4 };
/* Inputs that have more than this share of all their combinations are crossed, as on a grid. */
#define CROSSED 0.6

/* Enough groups, of which none is a large part of the runs. */
static surro_status are_groups(surro_context *ctx, const run_table *runs, partition found,
                               bool *are)
{
    SURRO_SCRATCH(scratch);
    size_t *sizes = SURRO_NEW(scratch, size_t, found.count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    *are = found.count >= FEWEST_GROUPS && 3 * found.count <= 2 * runs->points.count;
    for (size_t i = 0; *are && i < runs->x.rows; i++)
        *are = 3 * ++sizes[found.of_run[i]] <= runs->x.rows;
    return SURRO_OK;
}

typedef struct search {
    const run_table *runs;
    partition *by_input; /* with no classes if an input has too many values to be shared */
    bool *is_tried;      /* it is in a set that has been grown */
} search;

/* A set of inputs, and the runs that agree in all of them. */
typedef struct shared_inputs {
    size_t count;
    partition groups;
    bool *is_closed; /* an input is in the set, or would split the groups too finely */
} shared_inputs;

static bool is_coarse(const run_table *runs, size_t classes)
{
    return 2 * classes <= runs->points.count;
}

/* Takes in the inputs that split no group. Of the others, *next splits them least, or is SIZE_MAX.
 */
static surro_status survey(surro_context *ctx, const search *job, shared_inputs *set, size_t *next)
{
    const size_t d = job->runs->x.columns;
    size_t fewest = SIZE_MAX;
    *next = SIZE_MAX;
    for (size_t k = 0; k < d; k++) {
        if (set->is_closed[k] || !job->by_input[k].count) continue;
        SURRO_SCRATCH(scratch);
        const size_t count =
            partition_meet(scratch, set->groups, job->by_input[k], job->runs->x.rows).count;
        SURRO_TRY(surro_allocated(ctx, scratch));
        const bool is_shared = count == set->groups.count,
                   is_crossed = (double)count > CROSSED * (double)set->groups.count *
                                                    (double)job->by_input[k].count;
        set->count += is_shared, job->is_tried[k] |= is_shared;
        set->is_closed[k] = is_shared || !is_coarse(job->runs, count);
        if (!set->is_closed[k] && !is_crossed && count < fewest) fewest = count, *next = k;
    }
    return surro_check_cancelled(ctx);
}

static surro_status grow(surro_context *ctx, surro_pool *pool, const search *job, size_t start,
                         shared_inputs *set)
{
    *set = (shared_inputs){0, job->by_input[start], SURRO_NEW(pool, bool, job->runs->x.columns)};
    for (size_t next = start; next != SIZE_MAX;) {
        set->groups = partition_meet(pool, set->groups, job->by_input[next], job->runs->x.rows);
        SURRO_TRY(surro_allocated(ctx, pool));
        SURRO_TRY(survey(ctx, job, set, &next));
    }
    return SURRO_OK;
}

/* Steps within a factor of two of each other, as those of a grid or of time are. */
static bool is_evenly_stepped(const levels *column)
{
    double least = INFINITY, most = 0;
    for (size_t i = 1; i < column->count; i++) {
        const double step = column->values[i] - column->values[i - 1];
        least = fmin(least, step), most = fmax(most, step);
    }
    return most <= 2 * least;
}

/* The largest set that holds at least half of the inputs. */
static surro_status find_shared_inputs(surro_context *ctx, surro_pool *pool, const run_table *runs,
                                       partition *groups)
{
    const size_t d = runs->x.columns;
    const search job = {runs, SURRO_NEW(pool, partition, d), SURRO_NEW(pool, bool, d)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < d; k++)
        if (is_coarse(runs, runs->columns[k].count))
            job.by_input[k] = partition_by_numbers(pool, surro_column(&runs->x, k), runs->x.rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0, starts = 0, most = 0; k < d && starts < MOST_STARTS; k++) {
        if (!job.by_input[k].count || job.is_tried[k]) continue;
        shared_inputs set;
        bool are = false;
        starts++;
        SURRO_TRY(grow(ctx, pool, &job, k, &set));
        SURRO_TRY(are_groups(ctx, runs, set.groups, &are));
        if (set.count == 1 && is_evenly_stepped(&runs->columns[k])) continue;
        if (are && 2 * set.count >= d && set.count > most) most = set.count, *groups = set.groups;
    }
    return SURRO_OK;
}

static uint64_t cell_key(const run_table *runs, size_t i, size_t k)
{
    return mixed(level_of(&runs->columns[k], surro_column(&runs->x, k)[i]) * runs->x.columns + k +
                 1);
}

/* Whether runs that agree in all inputs but one could well do so by chance. */
static bool has_few_combinations(const run_table *runs, size_t but)
{
    double combinations = 1;
    for (size_t k = 0; k < runs->x.columns; k++)
        combinations *= k == but ? 1 : (double)runs->columns[k].count;
    return combinations < 10 * (double)runs->points.count;
}

/* A row's key is the sum of its cells', so that one subtraction leaves an input out. */
static surro_status link_neighbours(surro_context *ctx, surro_pool *pool, const run_table *runs,
                                    partition *groups)
{
    const size_t n = runs->x.rows, d = runs->x.columns;
    uint64_t *whole = SURRO_NEW(pool, uint64_t, n), *keys = SURRO_NEW(pool, uint64_t, n);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < d; k++)
        for (size_t i = 0; i < n; i++) whole[i] += cell_key(runs, i, k);
    partition linked = runs->points;
    for (size_t k = 0; k < d; k++) {
        if (has_few_combinations(runs, k)) continue;
        SURRO_SCRATCH(scratch);
        for (size_t i = 0; i < n; i++) keys[i] = whole[i] - cell_key(runs, i, k);
        const partition lines = partition_by(scratch, keys, n);
        SURRO_TRY(surro_allocated(ctx, scratch));
        if (lines.count < runs->points.count) linked = partition_join(pool, linked, lines, n);
        SURRO_TRY(surro_allocated(ctx, pool));
        SURRO_TRY(surro_check_cancelled(ctx));
    }
    bool are = false;
    SURRO_TRY(are_groups(ctx, runs, linked, &are));
    if (are) *groups = linked;
    return SURRO_OK;
}

surro_status find_groups(surro_context *ctx, surro_pool *pool, const run_table *runs,
                         partition *groups)
{
    SURRO_SCRATCH(scratch);
    size_t repeating = 0;
    for (size_t k = 0; k < runs->x.columns; k++)
        repeating += runs->columns[k].count < runs->points.count;
    *groups = (partition){0};
    if (2 * repeating < runs->x.columns || surro_is_one_at_a_time(&runs->x)) return SURRO_OK;
    SURRO_TRY(find_shared_inputs(ctx, scratch, runs, groups));
    if (!groups->count && repeating + 1 >= runs->x.columns)
        SURRO_TRY(link_neighbours(ctx, scratch, runs, groups));
    if (groups->count)
        groups->of_run = surro_duplicate(pool, groups->of_run, runs->x.rows, sizeof(size_t));
    return surro_allocated(ctx, pool);
}
