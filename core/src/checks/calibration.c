#include "checks/calibration.h"

#include "base/order.h"
#include "checks/held_out.h"
#include "checks/reach.h"
#include "model/findings.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_TO_CALIBRATE = 6 }; /* points */
#define MOST_VARIANCE_OVER_ERROR 3.0

/* A conformal quantile: among n + 1 runs, a new one is as likely to take any rank. Under 19 runs
 * even the largest residual falls short of that, and is raised. A fold that missed the one odd run
 * has no variance at all, so the factor is capped where the typical variance would dwarf the errors
 * seen. */
surro_status surro_variance_scale(surro_context *ctx, const double *residuals,
                                  const double *variances, size_t n, double *scale)
{
    SURRO_SCRATCH(scratch);
    double *ratios = surro_doubles(scratch, n, 1),
           *sorted = surro_duplicate(scratch, variances, n, sizeof *sorted), squares = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (n == 0) return SURRO_FAIL(ctx, SURRO_INVALID, "there are no residuals to calibrate by");
    for (size_t i = 0; i < n; i++) {
        ratios[i] = residuals[i] == 0 ? 0 : residuals[i] * residuals[i] / variances[i];
        squares += residuals[i] * residuals[i];
    }
    qsort(ratios, n, sizeof *ratios, by_value);
    qsort(sorted, n, sizeof *sorted, by_value);
    const double runs = (double)n,
                 quantile = ratios[(size_t)fmin(ceil(0.95 * (runs + 1)), runs) - 1],
                 median = (sorted[(n - 1) / 2] + sorted[n / 2]) / 2;
    *scale = fmin(quantile / (1.96 * 1.96), MOST_VARIANCE_OVER_ERROR * squares / runs / median) *
             fmax(20 / (runs + 1), 1);
    return SURRO_OK;
}

static surro_status scale_by(surro_context *ctx, const surro_model *model, size_t output,
                             const held_out *found, double *scale)
{
    SURRO_SCRATCH(scratch);
    const size_t n = model->y.rows;
    double *residuals = surro_doubles(scratch, n, 1), *variances = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const double round_off = pow(1e-16 * surro_deviation(surro_column(&model->y, output), n), 2),
                 noise = noise_to_add(model, output, SURRO_WITH_NOISE);
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        if (isnan(found->residuals[i])) continue;
        residuals[count] = found->residuals[i];
        variances[count++] = found->variances ? found->variances[i] + noise + round_off : 1;
    }
    return surro_variance_scale(ctx, residuals, variances, count, scale);
}

/* With few runs, the fit to all of them can be far surer of itself than that of any fold. Its
 * variances under the distribution must then still come to half the error of the folds. */
static surro_status raise_to_error(surro_context *ctx, const surro_model *model, size_t output,
                                   const held_out *found, double *scale)
{
    enum { FEW_RUNS = 20, PROBES = 128 };
    SURRO_SCRATCH(scratch);
    const size_t n = model->y.rows;
    if (n >= FEW_RUNS || !surro_has_variances(model) || !found->residuals) return SURRO_OK;
    surro_matrix x, mean, variance;
    SURRO_TRY(draw_probes(ctx, scratch, model->inputs, PROBES, &x));
    SURRO_TRY(own_predictions(ctx, scratch, model, output, &x, &mean, &variance));
    const double own =
        surro_mean(variance.values, PROBES) + noise_to_add(model, output, SURRO_WITH_NOISE);
    double squares = 0;
    for (size_t i = 0; i < n; i++) squares += found->residuals[i] * found->residuals[i];
    if (own > 0) *scale = fmax(*scale, squares / (double)n / 2 / own);
    return SURRO_OK;
}

/* Folds of single points have calibrated some methods already; a new group may be harder. */
static surro_status find_scale(surro_context *ctx, surro_pool *pool, const surro_model *model,
                               size_t output, const void **found)
{
    SURRO_SCRATCH(scratch);
    const run_classes *classes = NULL;
    const bool is_calibrated = variance_facts_of(model, output).calibration == SURRO_CALIBRATED;
    double scale = 1;
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    const bool has_twins = classes->twins.count < model->points.point_count;
    if (!output_varies(model, output)) scale = 0;
    else if (!is_calibrated || classes->groups.count || (has_twins && model->predates_checks)) {
        held_out runs;
        SURRO_TRY(calibration_runs(ctx, scratch, model, output, &runs));
        if (runs.residuals) SURRO_TRY(scale_by(ctx, model, output, &runs, &scale));
        SURRO_TRY(raise_to_error(ctx, model, output, &runs, &scale));
        scale = !runs.residuals ? NAN : is_calibrated ? fmax(scale, 1) : scale;
    } else if (!model->predates_checks) {
        const held_out *runs = NULL;
        SURRO_TRY(held_out_of(ctx, model, output, &runs));
        SURRO_TRY(raise_to_error(ctx, model, output, runs, &scale));
    }
    *found = surro_duplicate(pool, &scale, 1, sizeof scale);
    return SURRO_OK;
}

surro_status variance_scale_of(surro_context *ctx, const surro_model *model, size_t output,
                               double *scale)
{
    const double *found = NULL;
    SURRO_TRY(find_once(ctx, model, VARIANCE_SCALE, output, find_scale, &found));
    *scale = *found;
    return SURRO_OK;
}

surro_status applied_scale_of(surro_context *ctx, const surro_model *model, size_t output,
                              double *scale)
{
    *scale = 1;
    if (model->is_inner || model->predates_checks ||
        variance_facts_of(model, output).calibration == SURRO_AS_GIVEN)
        return SURRO_OK;
    *scale = NAN;
    if (model->points.point_count >= FEWEST_TO_CALIBRATE)
        SURRO_TRY(variance_scale_of(ctx, model, output, scale));
    if (!isnan(*scale)) return SURRO_OK;
    *scale = 1;
    if (!model->is_quiet)
        surro_note_as(ctx, "few_runs",
                      "there are too few runs to calibrate the variances of '%s', which may be far "
                      "too small; add runs",
                      model->y.names[output]);
    return SURRO_OK;
}

double noise_to_add(const surro_model *model, size_t output, surro_noise noise)
{
    const surro_variance_facts facts = variance_facts_of(model, output);
    if (noise == SURRO_NOISE_AS_MODELLED) return 0;
    return (noise != SURRO_WITHOUT_NOISE ? facts.noise : 0) - (facts.has_noise ? facts.noise : 0);
}

surro_status known_noise_of(surro_context *ctx, const surro_model *model, size_t output,
                            double *noise)
{
    SURRO_SCRATCH(scratch);
    const surro_replicates *points = &model->points;
    const double *y = surro_column(&model->y, output);
    double *means = surro_doubles(scratch, points->point_count, 1), squares = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < model->y.rows; i++)
        means[points->point_of[i]] += y[i] / (double)points->counts[points->point_of[i]];
    for (size_t i = 0; i < model->y.rows; i++) squares += pow(y[i] - means[points->point_of[i]], 2);
    const double freedom = (double)(model->y.rows - points->point_count);
    /* One standard error under the pooled variance, since what is taken for noise narrows
     * intervals. */
    const double shown = freedom > 2 ? squares / freedom * (1 - sqrt(2 / freedom)) : 0;
    *noise = fmax(variance_facts_of(model, output).known_noise, shown);
    return SURRO_OK;
}
