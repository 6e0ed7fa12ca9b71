/* Indices of any model by pick-and-freeze sampling.
 *
 * Two samples A and B exchange the inputs of a set u, which changes the model by D_u at A and by
 * E_u at B. Then, over the points,
 *     mean (D_u^2 + E_u^2) / 4     is the total variance of u (Jansen),
 *     -mean (D_u E_u) / 2          is its closed variance (Azzini and Rosati),
 *     mean (D_i E_j + D_j E_i) / 2 is the interaction of two inputs.
 * All three vanish with the effect, so small indices come out precisely. Independent replicates of
 * the design give the intervals. */
#include "designs/seeded.h"
#include "linalg/blas.h"
#include "tails.h"

#include <math.h>
#include <stdio.h>

enum { FEWEST_POINTS = 64, FIRST_POINTS = 256, MOST_POINTS = 1 << 16, CHUNK = 2048 };
/* Predictions times runs times inputs: about a second of Kriging. */
#define WORK_BUDGET 4e9
#define SERIAL_BUDGET 1e7 /* a few seconds of a kernel in Lua */

typedef struct replicate {
    double mean, variance;
    double *closed, *total; /* one a set: the inputs, then the groups; shares of the variance */
    surro_matrix second;    /* no rows unless it is wanted */
} replicate;

typedef struct sampling {
    const surro_sensitivity *analysis;
    size_t d, sets, points; /* points of one replicate */
    surro_inputs doubled;   /* the inputs twice, for A and B */
    double centre, unit;    /* of the output, so that sums neither cancel nor overflow */
    replicate replicates[REPLICATES];
} sampling;

static surro_status predict(surro_context *ctx, const sampling *job, const surro_matrix *x,
                            double *y)
{
    SURRO_SCRATCH(scratch);
    surro_matrix mean;
    SURRO_TRY(
        surro_predict(ctx, scratch, job->analysis->model, job->analysis->output, x, &mean, NULL));
    for (size_t i = 0; i < x->rows; i++) y[i] = (mean.values[i] - job->centre) / job->unit;
    return SURRO_OK;
}

/* Sets y to the model at `base`, and a column of `changes` for each set taken from `other`. */
static surro_status exchange_sets(surro_context *ctx, const sampling *job, const surro_matrix *base,
                                  const surro_matrix *other, double *y, const surro_matrix *changes)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix mixed = surro_matrix_new(scratch, base->rows, job->d);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(predict(ctx, job, base, y));
    for (size_t s = 0; s < job->sets; s++) {
        for (size_t k = 0; k < job->d; k++) {
            const bool member =
                s < job->d ? k == s : *element(&job->analysis->groups, k, s - job->d) != 0;
            const surro_matrix to = surro_columns_view(&mixed, k, 1);
            const surro_matrix from = surro_columns_view(member ? other : base, k, 1);
            surro_matrix_assign(&to, &from);
        }
        SURRO_TRY(predict(ctx, job, &mixed, surro_column(changes, s)));
        surro_add_scaled(-1, y, surro_column(changes, s), base->rows);
    }
    return SURRO_OK;
}

static surro_status add_chunk(surro_context *ctx, const sampling *job, const surro_matrix *points,
                              replicate *sums)
{
    SURRO_SCRATCH(scratch);
    const size_t n = points->rows, d = job->d;
    const surro_matrix a = block_view(points, 0, 0, n, d), b = block_view(points, 0, d, n, d);
    const surro_matrix at_a = surro_matrix_new(scratch, n, job->sets);
    const surro_matrix at_b = surro_matrix_new(scratch, n, job->sets);
    double *y = surro_doubles(scratch, n, 2);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(exchange_sets(ctx, job, &a, &b, y, &at_a));
    SURRO_TRY(exchange_sets(ctx, job, &b, &a, y + n, &at_b));
    for (size_t i = 0; i < 2 * n; i++) sums->mean += y[i], sums->variance += y[i] * y[i];
    for (size_t s = 0; s < job->sets; s++) {
        const double *da = surro_column(&at_a, s), *db = surro_column(&at_b, s);
        sums->closed[s] -= surro_dot(da, db, n);
        sums->total[s] += (surro_dot(da, da, n) + surro_dot(db, db, n)) / 2;
    }
    brief_multiply(1, &at_a, SURRO_TRANSPOSED, &at_b, SURRO_PLAIN, 1, &sums->second);
    return SURRO_OK;
}

static surro_status draw_points(surro_context *ctx, surro_pool *pool, const sampling *job,
                                size_t index, surro_matrix *points)
{
    const surro_value *options = job->analysis->base.options;
    surro_random seeds = surro_random_stream(surro_get_size(options, "seed", 0), index);
    return seeded_design(ctx, pool, surro_text(surro_get(options, "design")), job->points,
                         surro_random_bits(&seeds) >> 12, &job->doubled, points);
}

static surro_status run_replicate(surro_context *ctx, size_t index, void *data)
{
    sampling *job = data;
    replicate *sums = &job->replicates[index];
    SURRO_SCRATCH(scratch);
    surro_matrix points;
    SURRO_TRY(draw_points(ctx, scratch, job, index, &points));
    for (size_t first = 0; first < points.rows; first += CHUNK) {
        const surro_matrix chunk =
            surro_rows_view(&points, first, smaller(CHUNK, points.rows - first));
        SURRO_TRY(add_chunk(ctx, job, &chunk, sums));
    }
    const double count = 2 * (double)points.rows;
    sums->mean /= count;
    sums->variance = fmax(sums->variance / count - sums->mean * sums->mean, 0);
    const double to_share = sums->variance > 0 ? 1 / (count * sums->variance) : 0;
    surro_scale(to_share, sums->closed, job->sets);
    surro_scale(to_share, sums->total, job->sets);
    surro_scale(to_share, sums->second.values, sums->second.rows * sums->second.columns);
    return SURRO_OK;
}

static double clipped(double share)
{
    return fmin(fmax(share, 0), 1);
}

/* From one value a replicate; raises *widest to the half-width of the interval. */
static surro_estimate combine(const double *values, double *widest)
{
    const double mean = surro_mean(values, REPLICATES);
    const double half = STUDENT_975 * surro_deviation(values, REPLICATES) / sqrt(REPLICATES - 1);
    *widest = fmax(*widest, half);
    return (surro_estimate){clipped(mean), clipped(mean - half), clipped(mean + half)};
}

static void gather_sets(const sampling *job, surro_indices *indices, double *widest)
{
    for (size_t s = 0; s < job->sets; s++) {
        double closed[REPLICATES], total[REPLICATES];
        for (size_t r = 0; r < REPLICATES; r++)
            closed[r] = job->replicates[r].closed[s], total[r] = job->replicates[r].total[s];
        const bool single = s < job->d;
        *(single ? &indices->first[s] : &indices->group_closed[s - job->d]) =
            combine(closed, widest);
        *(single ? &indices->total[s] : &indices->group_total[s - job->d]) = combine(total, widest);
    }
}

static void gather_pairs(const sampling *job, surro_indices *indices)
{
    double values[REPLICATES], widest = 0;
    for (size_t i = 0; indices->second && i < job->d; i++)
        for (size_t j = 0; j < i; j++) {
            for (size_t r = 0; r < REPLICATES; r++) {
                const surro_matrix *second = &job->replicates[r].second;
                values[r] = *element(second, i, j) + *element(second, j, i);
            }
            indices->second[i * job->d + j] = indices->second[j * job->d + i] =
                combine(values, &widest);
        }
}

static surro_estimate around(double value, const double *replicates, double unit)
{
    const double half =
        unit * STUDENT_975 * surro_deviation(replicates, REPLICATES) / sqrt(REPLICATES - 1);
    return (surro_estimate){value, value - half, value + half};
}

/* Returns the widest half-interval of an index, or of the variance over itself. */
static double gather(const sampling *job, surro_indices *indices)
{
    double means[REPLICATES], variances[REPLICATES], widest = 0;
    for (size_t r = 0; r < REPLICATES; r++)
        means[r] = job->replicates[r].mean, variances[r] = job->replicates[r].variance;
    const double variance =
        surro_mean(variances, REPLICATES) + pow(surro_deviation(means, REPLICATES), 2);
    indices->mean = job->centre + job->unit * surro_mean(means, REPLICATES);
    /* What is left of a constant model is the round-off of its predictions. */
    if (variance < 1e-26) return 0;
    indices->variance = job->unit * job->unit * variance;
    indices->has_intervals = true;
    surro_scale(1 / variance, variances, REPLICATES);
    indices->mean_estimate = around(indices->mean, means, job->unit);
    indices->sd_estimate = around(sqrt(indices->variance), variances, sqrt(indices->variance) / 2);
    indices->sd_estimate.low = fmax(indices->sd_estimate.low, 0);
    if (!job->sets) combine(variances, &widest);
    gather_sets(job, indices, &widest);
    gather_pairs(job, indices);
    return widest;
}

static surro_status sample(surro_context *ctx, sampling *job, surro_indices *indices,
                           double *widest)
{
    SURRO_SCRATCH(scratch);
    const size_t paired = indices->second ? job->d : 0;
    for (size_t r = 0; r < REPLICATES; r++)
        job->replicates[r] = (replicate){.closed = surro_doubles(scratch, job->sets, 1),
                                         .total = surro_doubles(scratch, job->sets, 1),
                                         .second = surro_matrix_new(scratch, paired, paired)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    char label[48];
    (void)snprintf(label, sizeof label, "sampling %zu points", job->points * REPLICATES);
    SURRO_TRY(surro_parallel(ctx, label, REPLICATES, run_replicate, job));
    *widest = gather(job, indices);
    return SURRO_OK;
}

static surro_inputs twice(surro_pool *pool, const surro_inputs *inputs)
{
    const size_t count = 2 * inputs->count;
    const char **names = SURRO_NEW(pool, const char *, count);
    const surro_distribution **laws = SURRO_NEW(pool, const surro_distribution *, count);
    for (size_t k = 0; names && laws && k < count; k++)
        names[k] = inputs->names[k % inputs->count], laws[k] = inputs->laws[k % inputs->count];
    return (surro_inputs){count, names, laws};
}

static size_t affordable_points(const sampling *job)
{
    const double runs = (double)surro_model_x(job->analysis->model)->rows;
    const double work =
        2.0 * REPLICATES * (double)(job->sets + 1) * fmin(runs, 5000) * (double)(job->d + 4);
    const double budget = surro_is_serial(job->analysis->model) ? SERIAL_BUDGET : WORK_BUDGET;
    const double predictions =
        (double)surro_get_size(job->analysis->base.options, "budget", SIZE_MAX);
    size_t points = FIRST_POINTS;
    while (points < MOST_POINTS && 2 * (double)points * work <= budget) points *= 2;
    while (points > FEWEST_POINTS &&
           2.0 * REPLICATES * (double)((job->sets + 1) * points) > predictions)
        points /= 2;
    return points;
}

static surro_status analyse(surro_context *ctx, const surro_sensitivity *analysis,
                            surro_indices *indices)
{
    SURRO_SCRATCH(scratch);
    const surro_value *options = analysis->base.options;
    const surro_inputs *inputs = surro_model_inputs(analysis->model);
    const surro_matrix y = surro_columns_view(surro_model_y(analysis->model), analysis->output, 1);
    sampling job = {.analysis = analysis,
                    .d = inputs->count,
                    .sets = indices->first ? inputs->count + analysis->groups.columns : 0,
                    .doubled = twice(scratch, inputs),
                    .centre = surro_mean(y.values, y.rows),
                    .unit = surro_deviation(y.values, y.rows)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t given = (surro_get_size(options, "n", 0) + REPLICATES - 1) / REPLICATES;
    const size_t most = given ? given : affordable_points(&job);
    double widest = 0;
    for (job.points = given ? given : smaller(FIRST_POINTS, most);;
         job.points = smaller(4 * job.points, most)) {
        SURRO_TRY(sample(ctx, &job, indices, &widest));
        if (job.points == most || widest <= surro_get_number(options, "tolerance")) return SURRO_OK;
    }
}

static const surro_sensitivity_table table = {
    sizeof table, analyse, .probability = estimate_probability, .quantiles = estimate_quantiles};

static const surro_option options[] = {
    {"n", SURRO_OPTION_INTEGER, NULL, "[64, 1e9]",
     "base points, in 8 replicates; raised until the tolerance or a budget of work is reached"},
    {"tolerance", SURRO_OPTION_NUMBER, "5e-4", "(0, 1)", "the half-width of interval to aim for"},
    {"budget", SURRO_OPTION_INTEGER, NULL, "[1, 1e15]",
     "about the most predictions to spend on that, with at least 512 base points"},
    {"design", SURRO_OPTION_TEXT, "sobol", NULL, "the name of the design that draws the points"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SENSITIVITY, "monte_carlo", "by quasi-Monte Carlo on the model, with 95% intervals",
     options, .sensitivity = &table},
};

SURRO_PLUGIN(methods);
