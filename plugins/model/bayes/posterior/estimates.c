/* Indices of the posterior mean, with normal intervals: Pronzato (2017), (5.2) to (5.6). */
#include "estimates.h"

#include "../index.h"
#include "linalg/dense.h"

#include <math.h>
#include <surro/plugin/posterior.h>

#define NORMAL_975 1.959963984540054
enum { BLOCK = 64 };

typedef struct estimation {
    const surro_sensitivity *analysis;
    surro_posterior law;
    double *squares, variance; /* of the coefficients, and their sum without the constant */
    /* To calibrate, or else empty: the posterior means of the squares, and the jackknife's shifts.
     */
    double *mean_squares;
    surro_matrix shifts;
    bool *varies; /* for each input, whether it does in the runs */
    /* The indices that wait for their variances, which are found in blocks. */
    surro_matrix gradients;
    surro_estimate *waiting[BLOCK];
    double biases[BLOCK];
} estimation;

/* A prior that was fitted to the runs trusts itself too much, and most where the output is rougher
 * than elsewhere. The jackknife needs no such trust, but sees only the places that have runs; so
 * the larger variance counts. The estimate is also biased, as the mean lacks the variance that the
 * runs have not pinned down, and the posterior says by how much. */
static double calibrated(const estimation *job, const double *gradient, double variance,
                         double bias)
{
    double jackknife = 0;
    for (size_t i = 0; i < job->shifts.columns; i++)
        jackknife += pow(surro_dot(gradient, surro_column(&job->shifts, i), job->shifts.rows), 2);
    if (!isfinite(jackknife)) return INFINITY; /* some run alone settles a term */
    return fmax(variance, jackknife) + bias * bias;
}

static surro_status finish_block(surro_context *ctx, estimation *job)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix covaried = surro_matrix_copy(scratch, &job->gradients);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_posterior_covary(ctx, job->analysis->model, job->analysis->output, &covaried));
    for (size_t j = 0; j < covaried.columns; j++) {
        const double *gradient = surro_column(&job->gradients, j);
        double variance = job->law.scale *
                          fmax(surro_dot(gradient, surro_column(&covaried, j), covaried.rows), 0);
        if (job->mean_squares) variance = calibrated(job, gradient, variance, job->biases[j]);
        surro_estimate *estimate = job->waiting[j];
        estimate->low = fmax(estimate->value - NORMAL_975 * sqrt(variance), 0);
        estimate->high = fmin(estimate->value + NORMAL_975 * sqrt(variance), 1);
    }
    job->gradients.columns = 0;
    return surro_check_cancelled(ctx);
}

/* An input that never varies has no effect, and that is known without a term. */
static bool is_surely_zero(const estimation *job, const sobol_index *index)
{
    size_t varying = 0;
    for (size_t i = 0; i < index->count; i++) varying += job->varies[index->members[i]];
    return index->kind == INTERACTION ? varying < index->count : varying == 0;
}

static surro_status estimate(surro_context *ctx, estimation *job, sobol_index index,
                             surro_estimate *result)
{
    const surro_expansion *expansion = &job->law.expansion;
    const size_t count = expansion->terms.count, j = job->gradients.columns;
    double *a = surro_column(&job->gradients, j);
    if (choose_terms(&index, &expansion->terms, a) == 0) {
        if (!is_surely_zero(job, &index)) *result = SURRO_NOT_CARRIED;
        return SURRO_OK;
    }
    result->value = contrast(job->squares, count, a);
    if (job->mean_squares)
        job->biases[j] =
            surro_dot(a, job->mean_squares, count) / sum_of(job->mean_squares + 1, count - 1);
    for (size_t t = 0; t < count; t++)
        a[t] *= 2 * expansion->coefficients.values[t] / job->variance;
    job->waiting[job->gradients.columns++] = result;
    return job->gradients.columns == BLOCK ? finish_block(ctx, job) : SURRO_OK;
}

static surro_status estimate_groups(surro_context *ctx, estimation *job, surro_indices *indices)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *groups = &job->analysis->groups;
    size_t *members = SURRO_NEW(scratch, size_t, groups->rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t g = 0; g < groups->columns; g++) {
        size_t count = 0;
        for (size_t k = 0; k < groups->rows; k++)
            if (*element(groups, k, g) != 0) members[count++] = k;
        SURRO_TRY(
            estimate(ctx, job, (sobol_index){CLOSED, count, members}, &indices->group_closed[g]));
        SURRO_TRY(
            estimate(ctx, job, (sobol_index){TOTAL, count, members}, &indices->group_total[g]));
    }
    return SURRO_OK;
}

static surro_status estimate_all(surro_context *ctx, estimation *job, size_t d,
                                 surro_indices *indices)
{
    for (size_t i = 0; i < d; i++) {
        SURRO_TRY(estimate(ctx, job, (sobol_index){CLOSED, 1, &i}, &indices->first[i]));
        SURRO_TRY(estimate(ctx, job, (sobol_index){TOTAL, 1, &i}, &indices->total[i]));
        for (size_t j = 0; indices->second && j < i; j++)
            SURRO_TRY(estimate(ctx, job, (sobol_index){INTERACTION, 2, (size_t[]){i, j}},
                               &indices->second[i * d + j]));
    }
    SURRO_TRY(estimate_groups(ctx, job, indices));
    SURRO_TRY(finish_block(ctx, job));
    for (size_t i = 0; indices->second && i < d; i++)
        for (size_t j = 0; j < i; j++) indices->second[j * d + i] = indices->second[i * d + j];
    return SURRO_OK;
}

static surro_status prepare_calibration(surro_context *ctx, surro_pool *pool, estimation *job)
{
    const surro_sensitivity *analysis = job->analysis;
    const surro_value *wanted = surro_get(analysis->base.options, "calibrate");
    if (!(wanted ? surro_boolean(wanted) : job->law.is_tuned)) return SURRO_OK;
    const size_t count = job->law.expansion.terms.count;
    job->mean_squares = surro_doubles(pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_posterior_jackknife(ctx, pool, analysis->model, analysis->output,
                                        job->mean_squares, &job->shifts));
    surro_scale(job->law.scale, job->mean_squares, count);
    surro_add_scaled(1, job->squares, job->mean_squares, count);
    return SURRO_OK;
}

surro_status estimate_indices(surro_context *ctx, const surro_sensitivity *analysis,
                              surro_indices *indices)
{
    SURRO_SCRATCH(scratch);
    estimation job = {analysis};
    SURRO_TRY(surro_model_posterior(ctx, scratch, analysis->model, analysis->output, &job.law));
    const surro_matrix *b = &job.law.expansion.coefficients, *x = surro_model_x(analysis->model);
    job.squares = squares_of(scratch, b);
    job.varies = SURRO_NEW(scratch, bool, x->columns);
    job.gradients = surro_matrix_new(scratch, b->rows, BLOCK);
    SURRO_TRY(surro_allocated(ctx, scratch));
    indices->mean = b->values[0];
    indices->variance = job.variance = sum_of(job.squares + 1, b->rows - 1);
    indices->has_intervals = indices->has_model_error = true;
    if (!indices->first || !(job.variance > 0)) return SURRO_OK;
    job.gradients.columns = 0;
    for (size_t k = 0; k < x->columns; k++)
        job.varies[k] = surro_deviation(surro_column(x, k), x->rows) > 0;
    SURRO_TRY(prepare_calibration(ctx, scratch, &job));
    return estimate_all(ctx, &job, x->columns, indices);
}
