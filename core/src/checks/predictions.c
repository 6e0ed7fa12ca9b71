/* Predictions as users get them: with calibrated variances, and with notes on doubtful points. */
#include "base/context.h"
#include "base/span.h"
#include "checks/calibration.h"
#include "checks/reach.h"
#include "interfaces/inputs.h"

#include <assert.h>
#include <math.h>

/* Beyond the runs' outputs by more than so many times their range. */
#define WILD 2.0

static size_t first_of(size_t output)
{
    return output == SURRO_ALL_OUTPUTS ? 0 : output;
}

static void list_wild_values(const surro_model *model, size_t output, const double *means, size_t n,
                             listing *outputs)
{
    const span runs = span_of(surro_column(&model->y, output), model->y.rows);
    size_t count = 0;
    for (size_t i = 0; i < n; i++) count += beyond(runs, means[i]) > WILD * (runs.high - runs.low);
    if (count && runs.high > runs.low)
        list_item(outputs, "%zu of '%s' (%g to %g)", count, model->y.names[output], runs.low,
                  runs.high);
}

/* One note for points outside the distributions and for predictions far from all outputs. */
static surro_status note_far_points(surro_context *ctx, const surro_model *model, size_t output,
                                    const surro_matrix *x, const surro_matrix *mean)
{
    SURRO_SCRATCH(scratch);
    size_t *columns = SURRO_NEW(scratch, size_t, model->inputs->count);
    listing inputs = {0}, outputs = {0};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_match_columns(ctx, model->inputs, x, columns));
    for (size_t j = 0; j < mean->columns && !surro_is_stochastic(model); j++)
        list_wild_values(model, first_of(output) + j, surro_column(mean, j), mean->rows, &outputs);
    if (!outputs.count)
        return note_outside_range(ctx, model->inputs, x, columns, "points"), SURRO_OK;
    list_outside_range(model->inputs, x, columns, &inputs);
    surro_note_as(
        ctx, "extrapolation",
        "%s%s%ssome predictions are far outside the runs' outputs: %s; check them by runs there",
        inputs.count ? "some points lie outside the range of " : "", listing_text(&inputs),
        inputs.count ? ", and " : "", listing_text(&outputs));
    return SURRO_OK;
}

static surro_status note_failing_points(surro_context *ctx, const surro_model *model,
                                        const surro_matrix *x)
{
    SURRO_SCRATCH(scratch);
    double *risks = surro_doubles(scratch, x->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_failure_risk(ctx, model, x, risks));
    size_t count = 0;
    for (size_t i = 0; i < x->rows; i++) count += risks[i] > 0.5;
    if (count)
        surro_note_as(ctx, "failed_runs",
                      "%zu of %zu points lie where runs have failed: the simulator may have no "
                      "answer there, and the prediction is a guess",
                      count, x->rows);
    return SURRO_OK;
}

static surro_status give_notes(surro_context *ctx, const surro_model *model, size_t output,
                               const surro_matrix *x, const surro_matrix *mean)
{
    if (!ctx->note || model->is_inner || model->is_quiet) return SURRO_OK;
    SURRO_TRY(note_far_points(ctx, model, output, x, mean));
    return model->failed.rows ? note_failing_points(ctx, model, x) : SURRO_OK;
}

/* The noise at each point over its mean, where that matters. */
static surro_status noise_shares(surro_context *ctx, const surro_model *model, size_t output,
                                 const surro_matrix *x, bool matters, const surro_matrix *shares)
{
    const double mean = variance_facts_of(model, output).noise;
    surro_matrix_fill(shares, 1);
    if (!matters || !(mean > 0) || !table_of(model)->predict_noise) return SURRO_OK;
    SURRO_TRY(surro_model_predict_noise(ctx, model, output, x, shares));
    for (size_t i = 0; i < x->rows; i++) shares->values[i] /= mean;
    return SURRO_OK;
}

/* variances = scale (variances + the noise asked for) */
static surro_status rescale(surro_context *ctx, const surro_model *model, size_t output,
                            const surro_matrix *x, surro_noise noise, double scale,
                            double *variances)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix shares = surro_matrix_new(scratch, x->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const double added = noise_to_add(model, output, noise);
    double known = 0;
    if (noise == SURRO_WITHOUT_KNOWN_NOISE) SURRO_TRY(known_noise_of(ctx, model, output, &known));
    /* The calibrated noise can be a little less than the known, and the rest is then still error.
     */
    const double removed =
        fmin(known, surro_has_variances(model) ? scale * variance_facts_of(model, output).noise
                                               : scale / 2);
    SURRO_TRY(noise_shares(ctx, model, output, x, added != 0 || removed != 0, &shares));
    for (size_t i = 0; i < x->rows; i++) {
        const double share = shares.values[i];
        variances[i] = fmax(scale * (variances[i] + share * added) - share * removed, 0);
    }
    return SURRO_OK;
}

surro_status surro_predict_variance(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    size_t output, const surro_matrix *x, surro_noise noise,
                                    surro_matrix *mean, surro_matrix *variance)
{
    assert(pool && model && x);
    const surro_model quiet = quietly(model);
    SURRO_TRY(own_predictions(ctx, pool, &quiet, output, x, mean, variance));
    for (size_t j = 0; variance && j < variance->columns; j++) {
        double scale = 1;
        SURRO_TRY(applied_scale_of(ctx, model, first_of(output) + j, &scale));
        if (scale != 1 || noise != SURRO_NOISE_AS_MODELLED)
            SURRO_TRY(rescale(ctx, model, first_of(output) + j, x, noise, scale,
                              surro_column(variance, j)));
    }
    return give_notes(ctx, model, output, x, mean);
}

surro_status surro_predict(surro_context *ctx, surro_pool *pool, const surro_model *model,
                           size_t output, const surro_matrix *x, surro_matrix *mean,
                           surro_matrix *variance)
{
    assert(pool && model && x);
    return surro_predict_variance(ctx, pool, model, output, x, SURRO_NOISE_AS_MODELLED, mean,
                                  variance);
}

/* The z with P(|Z| < z) = level, by bisection. */
static double normal_bound(double level)
{
    double low = 0, high = 9;
    for (int step = 0; step < 60; step++)
        *(erf((low + high) / 2 / M_SQRT2) < level ? &low : &high) = (low + high) / 2;
    return high;
}

typedef struct interval_job {
    const surro_model *model;
    const surro_matrix *x;
    surro_noise noise;
    double z;
    const double *remoteness;
} interval_job;

/* Sets the two columns of `ends` to how far the interval reaches on either side of the mean. */
static surro_status find_reach(surro_context *ctx, const interval_job *job, size_t output,
                               const double *mean, double *variances, const surro_matrix *ends)
{
    const surro_model *model = job->model;
    const double sd = surro_deviation(surro_column(&model->y, output), model->y.rows);
    double scale = 1, *down = surro_column(ends, 0), *up = surro_column(ends, 1);
    if (!model->is_inner) SURRO_TRY(variance_scale_of(ctx, model, output, &scale));
    if (!isnan(scale)) SURRO_TRY(rescale(ctx, model, output, job->x, job->noise, scale, variances));
    for (size_t i = 0; i < ends->rows; i++)
        up[i] = job->z * (isnan(scale) ? 2 * sd : sqrt(variances[i])), down[i] = -up[i];
    if (isnan(scale) || !has_skewed_errors(model, output)) return SURRO_OK;
    SURRO_TRY(surro_model_from_normal(ctx, model, output, job->x, ends));
    for (size_t i = 0; i < ends->rows; i++) down[i] -= mean[i], up[i] -= mean[i];
    return SURRO_OK;
}

/* Out of the runs' reach, the function may change as fast as it does among them. `high` comes with
 * the variances. */
static surro_status set_bounds(surro_context *ctx, const interval_job *job, size_t output,
                               const double *mean, double *low, double *high)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *y = &job->model->y, ends = surro_matrix_new(scratch, job->x->rows, 2);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(find_reach(ctx, job, output, mean, high, &ends));
    const double sd = surro_deviation(surro_column(y, output), y->rows);
    for (size_t i = 0; i < ends.rows; i++) {
        const double remote = job->z * sd * job->remoteness[i];
        low[i] = mean[i] - hypot(surro_column(&ends, 0)[i], remote);
        high[i] = mean[i] + hypot(surro_column(&ends, 1)[i], remote);
    }
    return SURRO_OK;
}

surro_status surro_predict_interval(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    size_t output, const surro_matrix *x, double level,
                                    surro_noise noise, surro_matrix *mean, surro_matrix *low,
                                    surro_matrix *high)
{
    SURRO_SCRATCH(scratch);
    if (!(level > 0 && level < 1))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "the level of an interval must be between 0 and 1, such as 0.95, not %g",
                          level);
    /* Where there is no error to measure, the lack of variances is the refusal. */
    const bool with_variances =
        surro_has_variances(model) || surro_is_stochastic(model) || model->is_inner;
    const surro_model quiet = quietly(model);
    SURRO_TRY(own_predictions(ctx, pool, &quiet, output, x, mean, with_variances ? high : NULL));
    *low = surro_matrix_copy(pool, mean);
    if (!with_variances) *high = surro_matrix_copy(pool, mean), surro_matrix_fill(high, 1);
    double *remoteness = surro_doubles(scratch, x->rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (!model->is_inner) SURRO_TRY(measure_remoteness(ctx, model, x, remoteness));
    const interval_job job = {model, x, noise, normal_bound(level), remoteness};
    for (size_t j = 0; j < mean->columns; j++)
        SURRO_TRY(set_bounds(ctx, &job, first_of(output) + j, surro_column(mean, j),
                             surro_column(low, j), surro_column(high, j)));
    return give_notes(ctx, model, output, x, mean);
}

surro_status surro_covariance(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              size_t output, const surro_matrix *a, const surro_matrix *b,
                              surro_matrix *covariance)
{
    double scale = 1;
    SURRO_TRY(own_covariance(ctx, pool, model, output, a, b, covariance));
    SURRO_TRY(applied_scale_of(ctx, model, output, &scale));
    for (size_t i = 0; scale != 1 && i < covariance->rows * covariance->columns; i++)
        covariance->values[i] *= scale;
    return SURRO_OK;
}

surro_status surro_sample(surro_context *ctx, surro_pool *pool, const surro_model *model,
                          size_t output, const surro_matrix *x, size_t count, uint64_t seed,
                          surro_matrix *paths)
{
    SURRO_SCRATCH(scratch);
    const surro_model quiet = quietly(model);
    double scale = 1;
    surro_matrix mean;
    SURRO_TRY(own_paths(ctx, pool, model, output, x, count, seed, paths));
    SURRO_TRY(applied_scale_of(ctx, model, output, &scale));
    if (scale == 1 && !has_skewed_errors(model, output)) return SURRO_OK;
    SURRO_TRY(own_predictions(ctx, scratch, &quiet, output, x, &mean, NULL));
    for (size_t j = 0; j < paths->columns; j++)
        for (size_t i = 0; i < paths->rows; i++)
            surro_column(paths, j)[i] = sqrt(scale) * (surro_column(paths, j)[i] - mean.values[i]);
    return surro_model_from_normal(ctx, model, output, x, paths);
}
