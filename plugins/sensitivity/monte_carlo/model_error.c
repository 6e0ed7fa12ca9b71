/* The model's error in a probability or a quantile. The truth is taken as the prediction m(x) plus
 *     s(x) (sqrt(rho) Z + sqrt(1 - rho) W(x)),
 * where s is the calibrated standard deviation, Z is common to all points, and W is white noise. A
 * tail that holds k runs has about as many patches of independent error, so rho falls as 1 / (1 + c
 * k). The interval spans the results for Z at either end of its range, with and without W. */
#include "tails.h"

#include "linalg/blas.h"

#include <math.h>
#include <stdlib.h>
#include <surro/random.h>

#define COMMON_ERROR 2.5  /* the range of Z: wider than 1.96, since s is itself uncertain */
#define MORE_A_DECADE 1.5 /* of k under 1: no run has checked s that far out */
#define PATCHES_A_RUN 1.5 /* c */
/* s costs the square of the runs at each point, so this bounds the points that get it. */
#define WORK_BUDGET 1e8
enum { FEWEST_NEAR = 256, MOST_NEAR = 4096, SERIAL_NEAR = 16, CASES = 4 };

typedef struct probe {
    double mean, sd, white;
    double weight; /* the points of the sample that it stands for */
    double moved;
} probe;

typedef struct probes {
    const tail_sample *sample;
    const double *targets; /* rising places in the sorted sample */
    size_t target_count;
    double near; /* so many points beside a target are all taken, and then ever fewer */
    surro_random random;
    probe *items;
    size_t count, capacity;
} probes;

/* How many of the sorted values are below, or with `or_equal` not above. */
static size_t count_below(const double *sorted, size_t n, double value, bool or_equal)
{
    size_t low = 0;
    while (low < n) {
        const size_t middle = (low + n) / 2;
        if (sorted[middle] < value || (or_equal && sorted[middle] == value)) low = middle + 1;
        else n = middle;
    }
    return low;
}

/* That of a point with this value, whose place among any equal ones is drawn. */
static double chance_of_choice(probes *job, double value)
{
    const tail_sample *sample = job->sample;
    const size_t first = count_below(sample->sorted, sample->count, value, false);
    const bool is_tied = first + 1 < sample->count && sample->sorted[first + 1] == value;
    const double place =
        (double)(first + (is_tied
                              ? surro_random_below(
                                    &job->random,
                                    count_below(sample->sorted, sample->count, value, true) - first)
                              : 0));
    const size_t next = count_below(job->targets, job->target_count, place, false);
    const double distance = fmin(next ? place - job->targets[next - 1] : INFINITY,
                                 next < job->target_count ? job->targets[next] - place : INFINITY);
    return fmin(job->near / (distance + 1), 1);
}

static surro_status probe_chunk(surro_context *ctx, probes *job, size_t replicate, size_t first,
                                size_t count)
{
    SURRO_SCRATCH(scratch);
    const surro_sensitivity *analysis = job->sample->analysis;
    const double *values = element(&job->sample->values, first, replicate);
    size_t *rows = SURRO_NEW(scratch, size_t, count), taken = 0;
    probe *items = job->items + job->count;
    surro_matrix all, mean, low, high;
    SURRO_TRY(tail_points(ctx, scratch, analysis, replicate, first, count, &all));
    for (size_t i = 0; i < count && job->count + taken < job->capacity; i++) {
        const double chance = chance_of_choice(job, values[i]);
        if (surro_random_uniform(&job->random) > chance) continue;
        items[taken] = (probe){values[i], 0, surro_random_normal(&job->random), 1 / chance};
        rows[taken++] = i;
    }
    const surro_matrix x = surro_matrix_pick(scratch, &all, rows, taken, NULL, all.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_predict_interval(ctx, scratch, analysis->model, analysis->output, &x, 0.95,
                                     SURRO_WITHOUT_KNOWN_NOISE, &mean, &low, &high));
    for (size_t i = 0; i < taken; i++)
        items[i].sd = (high.values[i] - low.values[i]) / (2 * NORMAL_975);
    job->count += taken;
    return SURRO_OK;
}

static surro_status choose_probes(surro_context *ctx, surro_pool *pool, const tail_sample *sample,
                                  const double *places, size_t count, probes *job)
{
    const surro_model *model = sample->analysis->model;
    const double affordable = WORK_BUDGET / pow((double)surro_model_x(model)->rows, 2);
    double *targets = surro_duplicate(pool, places, count, sizeof *places);
    SURRO_TRY(surro_allocated(ctx, pool));
    sort_numbers(targets, count);
    *job = (probes){
        sample, targets, count,
        (surro_is_serial(model) ? SERIAL_NEAR : fmin(fmax(affordable, FEWEST_NEAR), MOST_NEAR)) /
            sqrt((double)count),
        surro_random_stream(0, 0)};
    /* Twice the number to expect, which is a harmonic sum on each side of each target. */
    job->capacity =
        (size_t)fmin((double)sample->count,
                     4 * (double)count * job->near * (1 + log((double)sample->count)) + 100);
    job->items = SURRO_NEW(pool, probe, job->capacity);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t r = 0; r < REPLICATES; r++)
        for (size_t first = 0; first < sample->values.rows; first += TAIL_CHUNK)
            SURRO_TRY(
                probe_chunk(ctx, job, r, first, smaller(TAIL_CHUNK, sample->values.rows - first)));
    return SURRO_OK;
}

/* `share` of the sample is on one side of the threshold. */
static void move_probes(const probes *job, double share, int which)
{
    const double runs = (double)surro_model_x(job->sample->analysis->model)->rows,
                 in_tail = runs * fmax(fmin(share, 1 - share), 1 / (double)job->sample->count),
                 rho = 1 / (1 + PATCHES_A_RUN * in_tail);
    const double z = COMMON_ERROR + MORE_A_DECADE * fmax(-log10(in_tail), 0),
                 common = (which & 1 ? z : -z) * sqrt(rho), own = which & 2 ? sqrt(1 - rho) : 0;
    for (probe *item = job->items; item < job->items + job->count; item++)
        item->moved = item->mean + item->sd * (common + own * item->white);
}

/* Independent errors add in squares, on either side. */
static void widen(surro_estimate *estimate, double down, double up)
{
    estimate->low = estimate->value - hypot(estimate->value - estimate->low, down);
    estimate->high = estimate->value + hypot(estimate->high - estimate->value, up);
}

/* Runs that all agree give the model no error. But a part of the distribution where the output
 * differs is missed by n runs one time in twenty if it has the probability 3 / n. */
static double unseen_share(const surro_sensitivity *analysis)
{
    const surro_matrix *y = surro_model_y(analysis->model);
    return surro_deviation(surro_column(y, analysis->output), y->rows) > 0 ? 0
                                                                           : 3 / (double)y->rows;
}

static void note_unseen_side(surro_context *ctx, const surro_sensitivity *analysis,
                             double threshold)
{
    const surro_matrix *y = surro_model_y(analysis->model);
    size_t above = 0, under = 0;
    for (size_t i = 0; i < y->rows; i++)
        above += *element(y, i, analysis->output) > threshold,
            under += *element(y, i, analysis->output) < threshold;
    if (!above || !under)
        surro_note_as(ctx, "beyond_runs",
                      "no run is %s %g, so these runs cannot tell the probability well: it rests "
                      "on the model's extrapolation; add runs near the threshold",
                      above ? "below" : "above", threshold);
}

surro_status widen_probability(surro_context *ctx, const tail_sample *sample, double threshold,
                               bool below, surro_estimate *probability)
{
    SURRO_SCRATCH(scratch);
    const double n = (double)sample->count;
    const double place = (double)count_below(sample->sorted, sample->count, threshold, !below);
    const double passing = below ? place : n - place;
    double fewest = passing, most = passing;
    probes job;
    SURRO_TRY(choose_probes(ctx, scratch, sample, &place, 1, &job));
    for (int which = 0; which < CASES; which++) {
        double count = passing;
        move_probes(&job, passing / n, which);
        for (const probe *item = job.items; item < job.items + job.count; item++)
            count += item->weight * (below ? (item->moved < threshold) - (item->mean < threshold)
                                           : (item->moved > threshold) - (item->mean > threshold));
        fewest = fmin(fewest, count), most = fmax(most, count);
    }
    const double unseen = unseen_share(sample->analysis), down = (passing - fewest) / n + unseen,
                 up = (most - passing) / n + unseen;
    widen(probability, down, up);
    probability->low = fmax(probability->low, 0), probability->high = fmin(probability->high, 1);
    if (down + up >= fmin(probability->value, 1 - probability->value) / 2)
        note_unseen_side(ctx, sample->analysis, threshold);
    return SURRO_OK;
}

static int by_moved(const void *a, const void *b)
{
    const double first = ((const probe *)a)->moved, second = ((const probe *)b)->moved;
    return (first > second) - (first < second);
}

/* Where the quantile goes when the probes move: as much of their weight stays below it. */
static double moved_quantile(const probes *job, double quantile)
{
    double weight = 0;
    for (const probe *item = job->items; item < job->items + job->count; item++)
        weight += item->mean < quantile    ? item->weight
                  : item->mean == quantile ? item->weight / 2
                                           : 0;
    qsort(job->items, job->count, sizeof *job->items, by_moved);
    const probe *item = job->items;
    while (item + 1 < job->items + job->count && (weight -= item->weight) > 0) item++;
    return item->moved;
}

surro_status widen_quantiles(surro_context *ctx, const tail_sample *sample, size_t count,
                             surro_estimate *quantiles)
{
    SURRO_SCRATCH(scratch);
    double *places = surro_doubles(scratch, count, 1);
    probes job;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t q = 0; q < count; q++)
        places[q] = (double)count_below(sample->sorted, sample->count, quantiles[q].value, false);
    SURRO_TRY(choose_probes(ctx, scratch, sample, places, count, &job));
    for (size_t q = 0; q < count; q++) {
        double low = quantiles[q].value, high = low;
        for (int which = 0; which < CASES; which++) {
            move_probes(&job, places[q] / (double)sample->count, which);
            const double moved = moved_quantile(&job, quantiles[q].value);
            low = fmin(low, moved), high = fmax(high, moved);
        }
        widen(&quantiles[q], quantiles[q].value - low, high - quantiles[q].value);
        SURRO_TRY(surro_check_cancelled(ctx));
    }
    return SURRO_OK;
}
