/* Warnings on what cross-validation shows, and on what it is likely to have missed. */
#include "base/order.h"
#include "base/span.h"
#include "checks/error_size.h"
#include "checks/held_out.h"
#include "checks/reach.h"
#include "checks/review.h"

#include <stdlib.h>
#include <string.h>

/* Mean squares, over the variance of the output. */
#define POOR 0.5
#define ROUGH 0.1
#define HARMFUL 0.01
#define NEGLIGIBLE 1e-4
#define EXACT 1e-14 /* to the digits of a table */

enum { PROBES = 2048, SERIAL_PROBES = 128, MOST_OUTLIERS = 3 };

/* The description's own list, or that of the first model of a blend. */
static const char *shortest_lengths(const review *job, size_t output, listing *names)
{
    SURRO_SCRATCH(scratch);
    const surro_value *facts = NULL;
    if (surro_describe(job->ctx, scratch, job->model, output == SURRO_ALL_OUTPUTS ? 0 : output,
                       &facts) != SURRO_OK)
        return "";
    const surro_value *first = surro_item(surro_get(facts, "members"), 0),
                      *list = surro_get(first ? first : facts, "at_shortest_length");
    for (size_t i = 0; i < surro_count(list); i++)
        list_item(names, "%s", surro_text(surro_item(list, i)));
    return listing_text(names);
}

static void check_fit(const review *job, size_t output, const error_size *size)
{
    const double error = size->held_out.value;
    listing names = {0};
    if (error > POOR) {
        const char *shortest = shortest_lengths(job, output, &names);
        warn(job, "poor_fit", output,
             "this model is no good: it predicts little better than the mean, or worse. %s%s%sTry "
             "more runs, narrower ranges, fewer inputs, a model that allows for noise, or the "
             "logarithm of an output that spans decades",
             *shortest ? "The length of " : "", shortest,
             *shortest ? " ended on its lower bound. " : "");
    } else if (error > ROUGH)
        warn(job, "poor_fit", output, "this model is rough: trust only its main features. %s",
             size->noise > error / 2 ? "Most of its error is the noise of the runs"
                                     : "More runs would help");
}

/* A run that the model expected to be among the most extreme on its side is more likely a peak that
 * it has missed; and so is one where its prediction is beyond all the runs. */
static bool is_expected_extreme(const surro_model *model, size_t output, const double *residuals,
                                size_t run)
{
    const size_t n = model->y.rows;
    const double *y = surro_column(&model->y, output), predicted = y[run] - residuals[run];
    size_t farther = 0;
    for (size_t i = 0; i < n; i++)
        farther += residuals[run] > 0 ? y[i] > predicted : y[i] < predicted;
    return 8 * farther <= n || farther == n;
}

/* A residual that is large beside the output, dwarfs the others, and is much of their sum of
 * squares. */
static surro_status check_outliers(const review *job, size_t output, const double *residuals)
{
    SURRO_SCRATCH(scratch);
    const size_t n = job->model->x.rows;
    double *sizes = surro_doubles(scratch, n, 1), total = 0;
    size_t rows[MOST_OUTLIERS + 1], count = 0;
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    for (size_t i = 0; i < n; i++)
        sizes[i] = fabs(residuals[i]), total += residuals[i] * residuals[i];
    qsort(sizes, n, sizeof *sizes, by_value);
    const double sd = surro_deviation(surro_column(&job->model->y, output), n),
                 bound = fmax(fmax(5 * sizes[n * 9 / 10 - (n < 20)], sd), sqrt(total / 5));
    for (size_t i = 0; i < n && count <= MOST_OUTLIERS; i++)
        if (fabs(residuals[i]) > bound && !is_expected_extreme(job->model, output, residuals, i))
            rows[count++] = i;
    if (count == 0 || count > MOST_OUTLIERS || total < HARMFUL * sd * sd * (double)n)
        return SURRO_OK;
    const double *y = surro_column(&job->model->y, output);
    add_runs(job,
             warn(job, "suspect_runs", output,
                  "'%s' %s is far from what the other runs predict (%.6g%s for %.6g), and makes "
                  "up much of the error; check it, and if it is right, add runs nearby",
                  job->model->y.names[output], runs_text(job, rows, count), y[*rows],
                  count > 1 ? " at the first," : "", y[*rows] - residuals[*rows]),
             rows, count);
    return SURRO_OK;
}

/* The mean square by which predictions pass the range of the runs' outputs, widened by a quarter.
 */
static surro_status measure_overshoot(const review *job, size_t output, const surro_matrix *x,
                                      double *overshoot)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix y = outputs_of(job->model, output);
    const span range = span_of(y.values, y.rows);
    surro_matrix mean;
    const surro_status status =
        own_predictions(job->ctx, scratch, job->model, output, x, &mean, NULL);
    if (status == SURRO_NUMERIC) return *overshoot = INFINITY, SURRO_OK;
    SURRO_TRY(status);
    const double sd = surro_deviation(y.values, y.rows), margin = (range.high - range.low) / 4;
    double sum = 0;
    for (size_t i = 0; i < x->rows; i++)
        sum += pow(fmax(beyond(range, mean.values[i]) - margin, 0) / sd, 2);
    *overshoot = fmax(*overshoot, sum / (double)x->rows);
    return SURRO_OK;
}

static surro_status try_beyond_runs(const review *job, size_t output, bool is_explored,
                                    double *overshoot)
{
    SURRO_SCRATCH(scratch);
    const surro_model *model = job->model;
    const size_t count = model->is_serial ? SERIAL_PROBES : PROBES;
    const surro_runs runs = {model->inputs, model->x, model->y, &model->points};
    surro_matrix x;
    SURRO_TRY(surro_nearby_points(job->ctx, scratch, &runs, count, &x));
    SURRO_TRY(measure_overshoot(job, output, &x, overshoot));
    if (!is_explored) return SURRO_OK;
    SURRO_TRY(draw_probes(job->ctx, scratch, model->inputs, count, &x));
    return measure_overshoot(job, output, &x, overshoot);
}

/* A model with a mapped output is made to follow one that rises far beyond its runs. The better it
 * predicts them, the further it is believed; a polynomial is not. */
static double credible_overshoot(const review *job, size_t output, double error)
{
    SURRO_SCRATCH(scratch);
    surro_matrix weights;
    const bool is_mapped = has_skewed_errors(job->model, output) &&
                           surro_model_product_weights(job->ctx, scratch, job->model, output,
                                                       &weights) == SURRO_UNSUPPORTED;
    return is_mapped ? HARMFUL / error : 0;
}

static surro_status check_extrapolation(const review *job, size_t output, const error_size *size,
                                        bool is_explored)
{
    const double error = size->held_out.value;
    double overshoot = 0;
    if (error > EXACT) SURRO_TRY(try_beyond_runs(job, output, is_explored, &overshoot));
    if (overshoot > 0 && overshoot < credible_overshoot(job, output, error)) overshoot = 0;
    /* A skewed output does rise beyond its runs. */
    if (overshoot >
        fmax(has_warning(job->warnings, "skewed_output", NULL, NULL) ? 1 : 5 * HARMFUL, 2 * error))
        warn(job, "extrapolation", output,
             "the model swings far outside the runs' outputs just beyond or between the runs, "
             "where cross-validation cannot look; add runs at the edges, or compare with a model "
             "that stays bounded, such as Kriging");
    else if (is_explored && size->expected > fmax(HARMFUL, 5 * error))
        warn(job, "extrapolation", output,
             "away from the runs the model is much less sure than cross-validation shows: its "
             "variances suggest a relative MSE of %.*g; add runs where they are largest",
             size->expected < 9.5    ? 1
             : size->expected < 99.5 ? 2
                                     : 3,
             size->expected);
    return SURRO_OK;
}

/* The variance rests on under 20 runs, with a kurtosis over 6.5; and the error could matter. */
static bool is_skewed(const error_size *size)
{
    return size->of_outputs > fmax(1 / 20.0, 6.5 / size->runs) &&
           size->held_out.high > (size->of_outputs > 0.25 ? HARMFUL / 10 : 2 * HARMFUL);
}

static void check_sample_size(const review *job, size_t output, const error_size *size,
                              const surro_value *earlier)
{
    const double d = (double)job->model->active_inputs.count, most = size->held_out.high;
    if (is_skewed(size) && !has_warning(earlier, "suspect_runs", job->model->y.names[output], NULL))
        warn(job, "skewed_output", output,
             "a few extreme runs make up most of the variance, so the error rests on them and may "
             "be far larger; fit the logarithm of the output, or add runs where it is extreme");
    if (size->runs < fmin(fmax(5 * d, 10), 30) && most > NEGLIGIBLE &&
        size->held_out.value <= ROUGH && !has_warning(earlier, "few_runs", NULL, NULL))
        warn(job, "few_runs", output,
             "%.0f independent runs of %.0f inputs can miss whole features, and the error may be "
             "much larger than it seems; add runs, or test the model on others",
             size->runs, d);
}

surro_status check_accuracy(const review *job, size_t output, const surro_value *earlier)
{
    const surro_model *model = job->model;
    const error_size *size = NULL;
    const held_out *runs = NULL;
    if (output != SURRO_ALL_OUTPUTS && !output_varies(model, output)) {
        warn(job, "constant_output", output,
             "'%s' is the same in every run, so the model cannot show where it differs; if it "
             "should, add runs or widen the ranges",
             model->y.names[output]);
        return SURRO_OK;
    }
    SURRO_TRY(error_size_of(job->ctx, model, output, &size));
    SURRO_TRY(held_out_of(job->ctx, model, output, &runs));
    if (!size->is_known) {
        warn(job, strcmp(runs->code, "too_few_runs") == 0 ? "few_runs" : "poor_fit", output,
             "the model's error is unknown (%s); add runs, or test it on others", runs->error);
        return SURRO_OK;
    }
    check_fit(job, output, size);
    if (output == SURRO_ALL_OUTPUTS) return SURRO_OK;
    check_sample_size(job, output, size, earlier);
    if (!has_warning(earlier, "suspect_runs", model->y.names[output], NULL))
        SURRO_TRY(check_outliers(job, output, runs->residuals));
    const bool is_explored = !has_warning(earlier, "unexplored", NULL, NULL);
    if (is_explored && size->held_out.value <= ROUGH) SURRO_TRY(check_between_levels(job, output));
    return check_extrapolation(job, output, size, is_explored);
}
