/* The centroids of a large random sample (Schöbi et al., section 5.6), by Lloyd's iteration from a
 * k-means++ start. Distances are in standard deviations of each input, not in probabilities, so
 * that the points follow the shape of a law. Existing points are centres that never move. */
#include "designs/cloud.h"
#include "designs/refusals.h"
#include "linalg/dense.h"

#include <float.h>
#include <math.h>

enum { FEWEST_SAMPLES = 20000, SAMPLES_A_POINT = 30, MOST_ROUNDS = 100, BLOCK = 64 };

/* The iteration ends when a round gains less than this share of the squared distances. */
#define LEAST_GAIN 2e-4

typedef struct clustering {
    cloud centres;
    candidates sample;
    surro_matrix sums;   /* of the samples nearest to each centre */
    double *counts;      /* of those samples */
    double *half_norms;  /* of the centres, squared */
    surro_matrix scores; /* centre by sample, for one block */
    double distortion;   /* the sum of the squared distances to the nearest centres */
} clustering;

static void standardise(const surro_distribution *law, double *u, size_t count)
{
    for (size_t i = 0; i < count; i++) u[i] = fmin(fmax(u[i], DBL_EPSILON), 1 - DBL_EPSILON);
    surro_quantile(law, count, u, u);
    for (size_t i = 0; i < count; i++) u[i] = (u[i] - law->mean) / law->sd;
}

static void to_probabilities(const surro_distribution *law, double *z, size_t count)
{
    for (size_t i = 0; i < count; i++) z[i] = law->mean + law->sd * z[i];
    surro_cdf(law, count, z, z);
}

/* A sample, with a chance in proportion to its squared distance from the centres so far. */
static size_t draw_by_gap(surro_random *random, const candidates *sample)
{
    double total = 0;
    for (size_t i = 0; i < sample->points.rows; i++) total += sample->gaps[i];
    if (isinf(total)) return 0;
    double left = total * surro_random_uniform(random);
    size_t i = 0;
    for (; i + 1 < sample->points.rows && left > sample->gaps[i]; i++) left -= sample->gaps[i];
    return i;
}

static surro_status start_centres(surro_context *ctx, surro_random *random, const clustering *job)
{
    const surro_matrix *centres = &job->centres.points;
    for (size_t c = 0; c < centres->rows; c++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (c >= job->centres.existing)
            copy_point(centres, c, &job->sample.points, draw_by_gap(random, &job->sample));
        narrow_gaps(&job->sample, centres, c);
    }
    return SURRO_OK;
}

static size_t nearest_centre(const clustering *job, const double *scores)
{
    size_t best = 0;
    double least = INFINITY;
    for (size_t c = 0; c < job->scores.rows; c++)
        if (job->half_norms[c] - scores[c] < least)
            least = job->half_norms[c] - scores[c], best = c;
    return best;
}

/* The nearest centre c to x has the least |c|^2 / 2 - c.x, and BLAS gives the products. */
static void assign_block(clustering *job, const surro_matrix *block)
{
    const surro_matrix *centres = &job->centres.points;
    const surro_matrix scores = surro_columns_view(&job->scores, 0, block->rows);
    brief_multiply(1, centres, SURRO_PLAIN, block, SURRO_TRANSPOSED, 0, &scores);
    for (size_t i = 0; i < block->rows; i++) {
        const size_t c = nearest_centre(job, surro_column(&job->scores, i));
        job->counts[c]++;
        for (size_t k = 0; k < block->columns; k++) {
            const double z = surro_column(block, k)[i], step = z - surro_column(centres, k)[c];
            surro_column(&job->sums, k)[c] += z;
            job->distortion += step * step;
        }
    }
}

static surro_status assign_samples(surro_context *ctx, clustering *job)
{
    const surro_matrix *centres = &job->centres.points, *sample = &job->sample.points;
    surro_matrix_fill(&job->sums, 0);
    job->distortion = 0;
    for (size_t c = 0; c < centres->rows; c++) {
        job->counts[c] = job->half_norms[c] = 0;
        for (size_t k = 0; k < centres->columns; k++)
            job->half_norms[c] += pow(surro_column(centres, k)[c], 2) / 2;
    }
    for (size_t first = 0; first < sample->rows; first += BLOCK) {
        const size_t left = sample->rows - first;
        const surro_matrix block = surro_rows_view(sample, first, left < BLOCK ? left : BLOCK);
        SURRO_TRY(surro_check_cancelled(ctx));
        assign_block(job, &block);
    }
    return SURRO_OK;
}

static surro_status settle_centres(surro_context *ctx, clustering *job)
{
    const surro_matrix *centres = &job->centres.points;
    double before = INFINITY;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        SURRO_TRY(assign_samples(ctx, job));
        for (size_t c = job->centres.existing; c < centres->rows; c++)
            for (size_t k = 0; job->counts[c] > 0 && k < centres->columns; k++)
                surro_column(centres, k)[c] = surro_column(&job->sums, k)[c] / job->counts[c];
        if (job->distortion >= (1 - LEAST_GAIN) * before) break;
        before = job->distortion;
    }
    return SURRO_OK;
}

static surro_status prepare(surro_context *ctx, surro_design *design, clustering *job)
{
    surro_pool *pool = design->base.pool;
    const size_t n = job->centres.points.rows, d = job->centres.points.columns;
    const size_t samples =
        surro_get_size(design->base.options, "samples", FEWEST_SAMPLES + SAMPLES_A_POINT * n);
    if (samples < n)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu samples are too few for %zu points", samples, n);
    job->sums = surro_matrix_new(pool, n, d);
    job->scores = surro_matrix_new(pool, n, BLOCK);
    job->counts = surro_doubles(pool, n, 1);
    job->half_norms = surro_doubles(pool, n, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(draw_candidates(ctx, design, samples, d, &job->sample));
    for (size_t k = 0; k < d; k++) {
        const surro_distribution *law = design->inputs->laws[job->centres.inputs[k]];
        standardise(law, surro_column(&job->sample.points, k), samples);
        standardise(law, surro_column(&job->centres.points, k), job->centres.existing);
    }
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    clustering job;
    SURRO_TRY(require_few_points(ctx, design->existing.rows + unit->rows));
    SURRO_TRY(gather_cloud(ctx, design, unit, &job.centres));
    SURRO_TRY(prepare(ctx, design, &job));
    SURRO_TRY(start_centres(ctx, &design->random, &job));
    SURRO_TRY(settle_centres(ctx, &job));
    for (size_t k = 0; k < job.centres.added.columns; k++)
        to_probabilities(design->inputs->laws[job.centres.inputs[k]],
                         surro_column(&job.centres.added, k), unit->rows);
    scatter_cloud(&job.centres, unit);
    return SURRO_OK;
}

static const surro_design_table table = {sizeof table, generate};

static const surro_option options[] = {
    {"samples", SURRO_OPTION_INTEGER, NULL, "[1, 1e7]",
     "random draws to cluster; 20000, and 30 for each point"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_DESIGN, "kmeans", "the centres of n clusters of a large sample of the inputs", options,
     .design = &table, .examples = "[{}, {\"samples\": 1000}]"},
};

SURRO_PLUGIN(methods);
