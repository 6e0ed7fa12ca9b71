/* The optimiser works on those that are free of log(length / spread), then the logarithms of the
 * other hyperparameters, then log(nugget). */
#include "tune.h"

#include "linalg/blas.h"
#include <surro/toolkit/minimise.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <surro/plugin/tasks.h>
#include <surro/random.h>

/* With more runs than this, the starts are tried on a subset, and only the best goes on. */
enum { MOST_RUNS_FOR_STARTS = 400, MOST_EVALUATIONS = 400 };
#define LEAST_NUGGET 1e-14
#define LEAST_SCATTER 1e-40
#define MOST_NUGGET 1e4
/* In minus twice the log-likelihood: parameters this close explain the runs equally well. */
#define TOLERANCE 0.1
#define ROUGH_TOLERANCE 0.3
#define SCAN_JITTER 0.03
enum { SCAN_STEPS = 300, PATIENCE = 4, ROUGH_PATIENCE = 2 };

typedef struct descent {
    const tuning *how;
    size_t free_lengths, free_others, size;
    double jitter;
    process gp;
    process_parameters at;
    double *gradient, *lower, *upper, *x;
    double value;
    double unit; /* the criterion is taken per run, which makes the first step of sensible size */
} descent;

/* Replicates show the noise however small it is. A bound above it would hold down the process's
 * variance, and with that the lengths. */
static double least_nugget(const run_scatter *scatter)
{
    if (scatter->freedom == 0) return LEAST_NUGGET;
    return LEAST_NUGGET * fmin(fmax(scatter->squares / scatter->freedom, LEAST_SCATTER), 1);
}

static void set_variable(const descent *run, size_t k, double low, double high, double value)
{
    run->lower[k] = log(low);
    run->upper[k] = log(high);
    run->x[k] = log(value);
}

static surro_status descent_new(surro_context *ctx, surro_pool *pool, const tuning *how,
                                const process_data *data, const process_parameters *at,
                                descent *run)
{
    const size_t d = data->x.columns, all = kernel_parameters(data);
    const size_t free_lengths = how->lengths == LENGTH_FOR_EACH ? d : how->lengths == ONE_LENGTH;
    const size_t free_others = how->frees_hyperparameters ? all - d : 0;
    const size_t size = free_lengths + free_others + how->frees_nugget;
    *run = (descent){.how = how,
                     .free_lengths = free_lengths,
                     .free_others = free_others,
                     .size = size,
                     .jitter = least_jitter(data->x.rows),
                     .gp = process_new(pool, data, true),
                     .at = {surro_duplicate(pool, at->lengths, all, sizeof(double)), at->nugget},
                     .gradient = surro_doubles(pool, all + 1, 1),
                     .lower = surro_doubles(pool, size, 1),
                     .upper = surro_doubles(pool, size, 1),
                     .x = surro_doubles(pool, size, 1)};
    run->unit = fmax((double)(data->x.rows - data->f.columns), 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < free_lengths; k++)
        set_variable(run, k, SHORTEST_LENGTH, LONGEST_LENGTH, at->lengths[k] / how->spreads[k]);
    for (size_t h = 0; h < free_others; h++)
        set_variable(run, free_lengths + h, data->tuned->items[h]->low, data->tuned->items[h]->high,
                     at->lengths[d + h]);
    if (how->frees_nugget)
        set_variable(run, size - 1, least_nugget(&data->scatter), MOST_NUGGET, at->nugget);
    return SURRO_OK;
}

static void unpack(const descent *run, const double *x, process_parameters *at)
{
    for (size_t k = 0; run->free_lengths && k < run->gp.data.x.columns; k++)
        at->lengths[k] = run->how->spreads[k] * exp(x[smaller(k, run->free_lengths - 1)]);
    for (size_t h = 0; h < run->free_others; h++)
        at->lengths[run->gp.data.x.columns + h] = exp(x[run->free_lengths + h]);
    if (run->how->frees_nugget) at->nugget = exp(x[run->size - 1]);
}

static surro_status evaluate(surro_context *ctx, void *data, const double *x, double *value,
                             double *gradient)
{
    descent *run = data;
    const size_t d = run->gp.data.x.columns;
    unpack(run, x, &run->at);
    SURRO_TRY(process_condition(ctx, &run->gp, &run->at, run->jitter));
    SURRO_TRY(
        evaluate_criterion(ctx, &run->how->rule, &run->gp, value, gradient ? run->gradient : NULL));
    *value /= run->unit;
    if (!gradient) return SURRO_OK;
    memset(gradient, 0, run->size * sizeof *gradient);
    for (size_t k = 0; run->free_lengths && k < d; k++)
        gradient[smaller(k, run->free_lengths - 1)] += run->gradient[k] / run->unit;
    for (size_t h = 0; h < run->free_others; h++)
        gradient[run->free_lengths + h] = run->gradient[d + h] / run->unit;
    if (run->how->frees_nugget)
        gradient[run->size - 1] = run->gradient[kernel_parameters(&run->gp.data)] / run->unit;
    return SURRO_OK;
}

static surro_status descend(surro_context *ctx, descent *run, process_parameters *at)
{
    const bool is_rough = run->how->is_rough;
    const surro_minimisation problem = {evaluate,
                                        run,
                                        run->size,
                                        run->lower,
                                        run->upper,
                                        .tolerance =
                                            (is_rough ? ROUGH_TOLERANCE : TOLERANCE) / run->unit,
                                        .patience = is_rough ? ROUGH_PATIENCE : PATIENCE,
                                        .most_evaluations = MOST_EVALUATIONS};
    SURRO_TRY(surro_minimise(ctx, &problem, run->x, &run->value));
    unpack(run, run->x, at);
    return SURRO_OK;
}

static void set_lengths(const descent *run, double log_length)
{
    for (size_t k = 0; k < run->free_lengths; k++) run->x[k] = log_length;
}

/* The first start: the best of a few common lengths, in steps of a factor of 2.7. */
static surro_status scan_lengths(surro_context *ctx, descent *run, double typical)
{
    double best = typical, least = INFINITY;
    for (int step = -2; run->free_lengths && step <= 2; step++) {
        double value = INFINITY;
        set_lengths(run, typical + step);
        const surro_status status = evaluate(ctx, run, run->x, &value, NULL);
        if (status != SURRO_NUMERIC) SURRO_TRY(status);
        if (status == SURRO_OK && value < least) least = value, best = typical + step;
    }
    set_lengths(run, best);
    return SURRO_OK;
}

/* The likelihood has a narrow optimum at a period, and others at its multiples. A large jitter
 * widens them enough for a scan to find the best, with a length scale in step with the distance. */
static surro_status scan_distance(surro_context *ctx, descent *run, size_t h)
{
    const process_data *data = &run->gp.data;
    const size_t place = run->free_lengths + h;
    size_t k = 0;
    while (k < run->free_lengths && data->inputs[k] != data->tuned->items[h]->index) k++;
    double best = run->x[place], least = INFINITY;
    for (int step = 0; step <= SCAN_STEPS + 1; step++) {
        double value = INFINITY;
        const double scanned =
            run->lower[place] + (run->upper[place] - run->lower[place]) * step / SCAN_STEPS;
        run->x[place] = step <= SCAN_STEPS ? scanned : best;
        if (k < run->free_lengths) run->x[k] = run->x[place] - log(4 * run->how->spreads[k]);
        const surro_status status = evaluate(ctx, run, run->x, &value, NULL);
        if (status != SURRO_NUMERIC) SURRO_TRY(status);
        if (status == SURRO_OK && value < least) least = value, best = run->x[place];
    }
    return SURRO_OK;
}

static bool needs_scan(const tuning *how, const process_data *data)
{
    for (size_t h = 0; how->frees_hyperparameters && h < data->tuned->count; h++)
        if (data->tuned->items[h]->needs_scan) return true;
    return false;
}

/* Follows the best optimum of the scans while the jitter is taken away. */
static surro_status scan_distances(surro_context *ctx, const tuning *how, const process_data *data,
                                   process_parameters *at)
{
    SURRO_SCRATCH(scratch);
    descent run;
    tuning apart = *how; /* the length scale of a periodic input is its own, at least here */
    if (how->lengths == ONE_LENGTH) apart.lengths = LENGTH_FOR_EACH;
    SURRO_TRY(descent_new(ctx, scratch, &apart, data, at, &run));
    run.jitter = SCAN_JITTER;
    for (size_t h = 0; h < run.free_others; h++)
        if (data->tuned->items[h]->needs_scan) SURRO_TRY(scan_distance(ctx, &run, h));
    for (int stage = 0; stage < 5; stage++) {
        run.jitter = SCAN_JITTER / pow(100, stage);
        SURRO_TRY(descend(ctx, &run, at));
    }
    return SURRO_OK;
}

static double first_nugget(const run_scatter *scatter, size_t start)
{
    if (scatter->freedom > 0) return fmax(scatter->squares / scatter->freedom, LEAST_SCATTER);
    return start % 2 ? 1e-1 : 1e-4;
}

static surro_status place_start(surro_context *ctx, descent *run, size_t index)
{
    /* Distances grow as the root of the number of inputs, and so must a length that spans them. */
    const double typical = log(sqrt((double)run->gp.data.x.columns));
    if (run->how->frees_nugget && !run->how->rule.noise_is_known)
        run->x[run->size - 1] = log(first_nugget(&run->gp.data.scatter, index));
    if (index == 0 && run->how->lengths == LENGTH_FOR_EACH && needs_scan(run->how, &run->gp.data))
        return SURRO_OK;
    if (index == 0) return scan_lengths(ctx, run, typical);
    surro_random random = surro_random_stream(run->how->seed, index);
    const double common = typical + (index == 1 ? 0 : surro_random_normal(&random));
    for (size_t k = 0; k < run->free_lengths; k++)
        run->x[k] = common + 0.7 * surro_random_normal(&random);
    return SURRO_OK;
}

typedef struct multistart {
    const tuning *how;
    const process_data *data;
    process_parameters *ends;
    double *values;
} multistart;

static surro_status run_start(surro_context *ctx, size_t index, void *data)
{
    const multistart *job = data;
    SURRO_SCRATCH(scratch);
    descent run;
    SURRO_TRY(descent_new(ctx, scratch, job->how, job->data, &job->ends[index], &run));
    SURRO_TRY(place_start(ctx, &run, index));
    SURRO_TRY(descend(ctx, &run, &job->ends[index]));
    job->values[index] = run.value;
    return SURRO_OK;
}

static surro_status best_of_starts(surro_context *ctx, const tuning *how, const process_data *data,
                                   process_parameters *at)
{
    SURRO_SCRATCH(scratch);
    const size_t d = kernel_parameters(data);
    if (needs_scan(how, data)) SURRO_TRY(scan_distances(ctx, how, data, at));
    multistart job = {how, data, SURRO_NEW(scratch, process_parameters, how->starts),
                      surro_doubles(scratch, how->starts, 1)};
    for (size_t i = 0; job.ends && i < how->starts; i++)
        job.ends[i] = (process_parameters){surro_duplicate(scratch, at->lengths, d, sizeof(double)),
                                           at->nugget};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_parallel(ctx, "tuning lengths", how->starts, run_start, &job));
    size_t best = 0;
    for (size_t i = 1; i < how->starts; i++)
        if (job.values[i] < job.values[best]) best = i;
    memcpy(at->lengths, job.ends[best].lengths, d * sizeof *at->lengths);
    at->nugget = job.ends[best].nugget;
    return SURRO_OK;
}

static const double *pick(surro_pool *pool, const double *values, const size_t *rows, size_t count)
{
    double *picked = values ? surro_doubles(pool, count, 1) : NULL;
    for (size_t i = 0; picked && i < count; i++) picked[i] = values[rows[i]];
    return picked;
}

/* Tunes on a random half of the runs, to start from. */
static surro_status tune_on_half(surro_context *ctx, const tuning *how, const process_data *data,
                                 process_parameters *at)
{
    SURRO_SCRATCH(scratch);
    const size_t n = data->x.rows / 2, p = smaller(data->f.columns, n / 2);
    size_t *rows = SURRO_NEW(scratch, size_t, data->x.rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_random random = surro_random_stream(how->seed, 0);
    surro_random_permutation(&random, rows, data->x.rows);
    const process_data half = {data->tuned,
                               surro_matrix_pick(scratch, &data->x, rows, n, NULL, data->x.columns),
                               surro_matrix_pick(scratch, &data->f, rows, n, NULL, p),
                               pick(scratch, data->y, rows, n),
                               pick(scratch, data->noise, rows, n),
                               data->inputs,
                               {data->scatter.squares / 2, data->scatter.freedom / 2}};
    SURRO_TRY(surro_allocated(ctx, scratch));
    /* A column of the trend may vanish on the half; the start then stays where it is. */
    const surro_status status = tune(ctx, how, &half, false, at);
    return status == SURRO_NUMERIC ? SURRO_OK : status;
}

static surro_status tune_from_here(surro_context *ctx, const tuning *how, const process_data *data,
                                   process_parameters *at)
{
    SURRO_SCRATCH(scratch);
    descent run;
    SURRO_TRY(descent_new(ctx, scratch, how, data, at, &run));
    return descend(ctx, &run, at);
}

static double six_digits(double number)
{
    char text[32];
    (void)snprintf(text, sizeof text, "%.5e", number);
    return strtod(text, NULL);
}

surro_status tune(surro_context *ctx, const tuning *how, const process_data *data, bool from_here,
                  process_parameters *at)
{
    if (tunes_nothing(how)) return SURRO_OK;
    const bool large = data->x.rows > MOST_RUNS_FOR_STARTS;
    if (!from_here) SURRO_TRY((large ? tune_on_half : best_of_starts)(ctx, how, data, at));
    if (from_here || large) SURRO_TRY(tune_from_here(ctx, how, data, at));
    for (size_t k = 0; how->lengths != FIXED_LENGTHS && k < data->x.columns; k++)
        at->lengths[k] = six_digits(at->lengths[k]);
    return SURRO_OK;
}
