/* Where runs fail: kernel regression (Nadaraya and Watson) of failure on the inputs' probabilities,
 * with a bandwidth for each input by leave-one-out likelihood. Failures that strike at random show
 * no gain over a constant rate, and then only their own points are shunned. */
#include "checks/reach.h"
#include "model/findings.h"

#include <math.h>
#include <surro/plugin/tasks.h>

enum { MOST_RUNS = 400, MOST_WEIGHED_INPUTS = 30, SWEEPS = 2, BLOCK = 256 };
#define LEAST_CHANCE 0.02 /* so that one stray failure costs a bounded amount */
#define LEAST_GAIN 2.0 /* in log-likelihood, over a constant rate; and a quarter of it an input */

typedef struct region {
    surro_matrix unit; /* the runs that worked, then those that failed */
    size_t worked;
    double *weights; /* of the squared distance in each input */
    bool has_pattern;
} region;

/* The squared distance from point i to each run; without `weights`, the plain one. */
static void measure(const region *runs, const double *weights, const surro_matrix *points, size_t i,
                    double *squares)
{
    for (size_t j = 0; j < runs->unit.rows; j++) squares[j] = 0;
    for (size_t k = 0; k < points->columns; k++) {
        const double *column = surro_column(&runs->unit, k), place = surro_column(points, k)[i],
                     weight = weights ? weights[k] : 1;
        for (size_t j = 0; weight > 0 && j < runs->unit.rows; j++)
            squares[j] += weight * (column[j] - place) * (column[j] - place);
    }
}

static double least_of(const double *values, size_t first, size_t end)
{
    double least = INFINITY;
    for (size_t j = first; j < end; j++) least = values[j] < least ? values[j] : least;
    return least;
}

static double failing_share(const region *runs, const double *squares)
{
    const double nearest = least_of(squares, 0, runs->unit.rows);
    double sums[2] = {0, 0};
    for (size_t j = 0; j < runs->unit.rows; j++)
        if (squares[j] < nearest + 12) sums[j >= runs->worked] += exp(nearest - squares[j]);
    return sums[1] / (sums[0] + sums[1]);
}

static double log_likelihood(const region *runs)
{
    double squares[MOST_RUNS], sum = 0;
    for (size_t i = 0; i < runs->unit.rows; i++) {
        measure(runs, runs->weights, &runs->unit, i, squares);
        squares[i] = INFINITY;
        const double chance = LEAST_CHANCE + (1 - 2 * LEAST_CHANCE) * failing_share(runs, squares);
        sum += log(i >= runs->worked ? chance : 1 - chance);
    }
    return sum;
}

/* Keeps a weight for inputs `first` to before `end` if it gains enough over *best. */
static void try_weight(const region *runs, size_t first, size_t end, double weight, double *best)
{
    const double before = runs->weights[first];
    for (size_t k = first; k < end; k++) runs->weights[k] = weight;
    const double score = log_likelihood(runs),
                 needed = weight > before && end == first + 1 ? LEAST_GAIN / 4 : 0;
    if (score > *best + needed) *best = score;
    else
        for (size_t k = first; k < end; k++) runs->weights[k] = before;
}

static surro_status tune(surro_context *ctx, region *runs)
{
    const size_t d = runs->unit.columns;
    const double constant = log_likelihood(runs);
    double best = constant;
    for (int power = 1; power <= 6; power++) try_weight(runs, 0, d, pow(3, power), &best);
    for (size_t step = 0; d <= MOST_WEIGHED_INPUTS && step < SWEEPS * d; step++) {
        const size_t k = step % d;
        const double now = runs->weights[k], tried[] = {0, now / 3, fmax(3 * now, 30)};
        SURRO_TRY(surro_check_cancelled(ctx));
        for (size_t t = now > 0 ? 0 : 2; t < 3; t++) try_weight(runs, k, k + 1, tried[t], &best);
    }
    runs->has_pattern = best > constant + LEAST_GAIN;
    return SURRO_OK;
}

static surro_status find_region(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                size_t output, const void **found)
{
    (void)output;
    region runs = {.weights = surro_doubles(pool, model->active_inputs.count, 1)};
    runs.unit = tried_points(pool, model, MOST_RUNS, &runs.worked);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_to_unit(ctx, &model->active_inputs, &runs.unit));
    SURRO_TRY(tune(ctx, &runs));
    *found = surro_duplicate(pool, &runs, 1, sizeof runs);
    return SURRO_OK;
}

typedef struct assessment {
    const region *runs;
    surro_matrix points;
    double *risks;
} assessment;

/* Whatever the pattern, a point that is twice as near a failed run as any that worked is suspect.
 */
static surro_status assess_block(surro_context *ctx, size_t block, void *data)
{
    (void)ctx;
    const assessment *job = data;
    const region *runs = job->runs;
    double squares[MOST_RUNS] = {0};
    for (size_t i = block * BLOCK; i < (block + 1) * BLOCK && i < job->points.rows; i++) {
        measure(runs, NULL, &job->points, i, squares);
        job->risks[i] = 4 * least_of(squares, runs->worked, runs->unit.rows) <
                                least_of(squares, 0, runs->worked)
                            ? 0.6
                            : 0;
        if (!runs->has_pattern) continue;
        measure(runs, runs->weights, &job->points, i, squares);
        job->risks[i] = fmax(job->risks[i], failing_share(runs, squares));
    }
    return SURRO_OK;
}

surro_status surro_failure_risk(surro_context *ctx, const surro_model *model, const surro_matrix *x,
                                double *risks)
{
    SURRO_SCRATCH(scratch);
    assessment job = {.risks = risks};
    for (size_t i = 0; i < x->rows; i++) risks[i] = 0;
    if (!model->failed.rows) return SURRO_OK;
    SURRO_TRY(find_once(ctx, model, FAILING_REGION, 0, find_region, &job.runs));
    SURRO_TRY(unit_points(ctx, scratch, model, x, &job.points));
    return surro_parallel(ctx, NULL, (x->rows + BLOCK - 1) / BLOCK, assess_block, &job);
}
