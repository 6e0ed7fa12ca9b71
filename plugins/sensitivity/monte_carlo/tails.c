/* The scatter between the replicates gives the intervals of the sampling. */
#include "tails.h"

#include "linalg/blas.h"

#include <math.h>

/* Points in all: to start with, at most unless told, and at most to be sorted. */
enum { USUAL_POINTS = 1 << 16, MOST_UNASKED = 1 << 20, MOST_SORTED = 10000000 };
/* Points in a tail: to aim for, and to say anything by. */
enum { ENOUGH = 100, FEWEST = 10 };

typedef struct sweep {
    const surro_sensitivity *analysis;
    size_t first, last; /* the points of each replicate to predict at */
    surro_matrix kept;  /* room for the first values of each */
    double threshold;
    bool below;
    double hits[REPLICATES];
} sweep;

static double count_passing(const double *values, size_t n, double threshold, bool below)
{
    size_t count = 0;
    for (size_t i = 0; i < n; i++) count += below ? values[i] < threshold : values[i] > threshold;
    return (double)count;
}

static surro_status sweep_replicate(surro_context *ctx, size_t r, void *data)
{
    sweep *job = data;
    for (size_t first = job->first; first < job->last; first += TAIL_CHUNK) {
        SURRO_SCRATCH(scratch);
        surro_matrix x, y;
        SURRO_TRY(tail_points(ctx, scratch, job->analysis, r, first,
                              smaller(TAIL_CHUNK, job->last - first), &x));
        SURRO_TRY(
            surro_predict(ctx, scratch, job->analysis->model, job->analysis->output, &x, &y, NULL));
        job->hits[r] += count_passing(y.values, y.rows, job->threshold, job->below);
        for (size_t i = 0; i < y.rows && first + i < job->kept.rows; i++)
            *element(&job->kept, first + i, r) = y.values[i];
    }
    return SURRO_OK;
}

static surro_status sweep_to(surro_context *ctx, sweep *job, size_t last)
{
    job->first = job->last, job->last = last;
    return surro_parallel(ctx, "sampling", REPLICATES, sweep_replicate, job);
}

static surro_status sort_sample(surro_context *ctx, surro_pool *pool, const sweep *job,
                                tail_sample *sample)
{
    const surro_matrix values = surro_rows_view(&job->kept, 0, smaller(job->last, job->kept.rows));
    *sample = (tail_sample){job->analysis, values, surro_matrix_copy(pool, &values).values,
                            values.rows * REPLICATES};
    SURRO_TRY(surro_allocated(ctx, pool));
    sort_numbers(sample->sorted, sample->count);
    return surro_check_cancelled(ctx);
}

/* A 97.5% limit of the mean of a Poisson count, by Byar's approximation. */
static double count_limit(double count, double z)
{
    return count == 0 ? 0 : count * pow(1 - 1 / (9 * count) + z / (3 * sqrt(count)), 3);
}

/* The hits to expect among n points. A few hits, or a few misses, show too little scatter to go by,
 * so they count as independent events; and replicates may agree by chance. */
static surro_estimate expected_hits(const double *hits, double n)
{
    const double total = round(surro_mean(hits, REPLICATES) * REPLICATES),
                 rarer = fmin(total, n - total);
    if (rarer < ENOUGH) {
        const double low = count_limit(rarer, -NORMAL_975),
                     high = count_limit(rarer + 1, NORMAL_975);
        return rarer == total ? (surro_estimate){total, low, high}
                              : (surro_estimate){total, n - high, n - low};
    }
    const double half = fmax(
        STUDENT_975 * surro_deviation(hits, REPLICATES) * REPLICATES / sqrt(REPLICATES - 1), 3);
    return (surro_estimate){total, fmax(total - half, 0), fmin(total + half, n)};
}

static size_t given_size(const surro_sensitivity *analysis)
{
    return (surro_get_size(analysis->base.options, "n", 0) + REPLICATES - 1) / REPLICATES;
}

static void note_thin_tail(surro_context *ctx, const sweep *job, surro_estimate hits, double n,
                           const surro_estimate *probability)
{
    const bool is_rare = hits.value < FEWEST;
    const double bound = is_rare ? probability->high : 1 - probability->low,
                 sampled = (is_rare ? hits.high : n - hits.low) / n;
    if (fmin(hits.value, n - hits.value) >= FEWEST) return;
    const surro_matrix *y = surro_model_y(job->analysis->model);
    const double runs =
        count_passing(surro_column(y, job->analysis->output), y->rows, job->threshold, job->below);
    const char *advice =
        bound > 2 * sampled ? "it takes more runs to tell" : "a larger 'n' tells more";
    if (job->analysis->wants_model_error && runs == (is_rare ? 0 : (double)y->rows))
        advice = "no run is on that side of it, so this holds only if the model has missed no "
                 "peak: runs there tell more than a larger 'n'";
    surro_note_as(
        ctx, "thin_tail",
        "%.0f of %.0f points are %s %g, so all that is known is that the probability is %s%.2g; %s",
        hits.value, n, job->below ? "below" : "above", job->threshold,
        is_rare ? "under " : "over 1 - ", bound, advice);
}

/* Without a given size, it goes on while either side of the threshold has few points. */
surro_status estimate_probability(surro_context *ctx, const surro_sensitivity *analysis,
                                  double threshold, bool below, surro_estimate *probability)
{
    SURRO_SCRATCH(scratch);
    const size_t given = given_size(analysis), most = MOST_UNASKED / REPLICATES;
    sweep job = {analysis,
                 .kept = surro_matrix_new(scratch,
                                          !analysis->wants_model_error ? 0
                                          : given                      ? smaller(given, most)
                                                                       : most,
                                          REPLICATES),
                 threshold, below};
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_estimate hits = {0};
    double n = 0;
    do {
        SURRO_TRY(sweep_to(ctx, &job,
                           given      ? given
                           : job.last ? 2 * job.last
                                      : USUAL_POINTS / REPLICATES));
        hits = expected_hits(job.hits, n = (double)job.last * REPLICATES);
    } while (!given && job.last < most && fmin(hits.value, n - hits.value) < ENOUGH);
    *probability = (surro_estimate){hits.value / n, hits.low / n, hits.high / n};
    if (analysis->wants_model_error) {
        tail_sample sample;
        SURRO_TRY(sort_sample(ctx, scratch, &job, &sample));
        SURRO_TRY(widen_probability(ctx, &sample, threshold, below, probability));
    }
    note_thin_tail(ctx, &job, hits, n, probability);
    return SURRO_OK;
}

static surro_status size_for_tails(surro_context *ctx, const surro_sensitivity *analysis,
                                   const double *probabilities, size_t count, size_t *size)
{
    double tail = 0.5;
    for (size_t i = 0; i < count; i++)
        tail = fmin(tail, fmin(probabilities[i], 1 - probabilities[i]));
    const size_t given = given_size(analysis) * REPLICATES;
    size_t n = given ? given : USUAL_POINTS;
    if (n > MOST_SORTED)
        return SURRO_FAIL(ctx, SURRO_INVALID, "for quantiles 'n' can be up to %d, not %zu",
                          MOST_SORTED, n);
    while (!given && n < MOST_UNASKED && (double)n * tail < ENOUGH) n *= 2;
    const double needed = ceil(FEWEST / tail * (1 - 1e-9)); /* 1 - p is rounded */
    *size = n / REPLICATES;
    if ((double)n >= needed) return SURRO_OK;
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, "thin_tail",
                         "a tail of %g is too thin for %zu points: it needs 'n' of %.16g or more%s",
                         tail, n, needed,
                         needed > MOST_SORTED ? ", and the limit is 10000000" : "");
}

/* The value that so many of the sample are below; each stands in the middle of its share. */
static double value_above(const tail_sample *sample, double count)
{
    const double place = fmin(fmax(count - 0.5, 0), (double)sample->count - 1);
    const size_t i = (size_t)place, next = smaller(i + 1, sample->count - 1);
    return sample->sorted[i] + (place - (double)i) * (sample->sorted[next] - sample->sorted[i]);
}

/* The interval of the count under a quantile, carried over to the values. */
static surro_estimate quantile_of(const tail_sample *sample, double probability)
{
    const double count = probability * (double)sample->count, quantile = value_above(sample, count);
    double under[REPLICATES];
    for (size_t r = 0; r < REPLICATES; r++)
        under[r] =
            count_passing(surro_column(&sample->values, r), sample->values.rows, quantile, true);
    const surro_estimate hits = expected_hits(under, (double)sample->count);
    const double reach = fmax(hits.value - hits.low, hits.high - hits.value);
    return (surro_estimate){quantile, value_above(sample, count - reach),
                            value_above(sample, count + reach)};
}

surro_status estimate_quantiles(surro_context *ctx, const surro_sensitivity *analysis,
                                const double *probabilities, size_t count,
                                surro_estimate *quantiles)
{
    SURRO_SCRATCH(scratch);
    size_t size = 0;
    tail_sample sample;
    SURRO_TRY(size_for_tails(ctx, analysis, probabilities, count, &size));
    sweep job = {analysis, .kept = surro_matrix_new(scratch, size, REPLICATES)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(sweep_to(ctx, &job, size));
    SURRO_TRY(sort_sample(ctx, scratch, &job, &sample));
    for (size_t i = 0; i < count; i++) quantiles[i] = quantile_of(&sample, probabilities[i]);
    return analysis->wants_model_error ? widen_quantiles(ctx, &sample, count, quantiles) : SURRO_OK;
}
