#include "checks/error_size.h"

#include "checks/calibration.h"
#include "checks/held_out.h"
#include "checks/reach.h"
#include "model/findings.h"

#include <math.h>

enum { PROBES = 1024, SERIAL_PROBES = 64 };

surro_status concentration_of(surro_context *ctx, const surro_matrix *values, bool is_centred,
                              partition classes, double *concentration)
{
    SURRO_SCRATCH(scratch);
    double *squares = surro_doubles(scratch, classes.count, 1), total = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t j = 0; j < values->columns; j++) {
        const double *column = surro_column(values, j),
                     centre = is_centred ? surro_mean(column, values->rows) : 0;
        for (size_t i = 0; i < values->rows; i++)
            squares[classes.of_run[i]] += (column[i] - centre) * (column[i] - centre);
    }
    for (size_t c = 0; c < classes.count; c++) total += squares[c];
    *concentration = total > 0 ? 0 : 1 / (double)classes.count;
    for (size_t c = 0; total > 0 && c < classes.count; c++)
        *concentration += pow(squares[c] / total, 2);
    return SURRO_OK;
}

/* The logarithm of a sum of squares has about the variance concentration - 1/n, and the error is a
 * ratio of two. Where a few runs make up a sum, larger ones are likely to have been missed, so the
 * upper end is more than two standard errors away, most of all for an output with heavy tails. A
 * fold has fewer runs than the model, which is therefore often better, and by far if it only just
 * has enough. The smaller the error, the faster it is falling with the runs, and the less it is
 * known. */
static surro_estimate error_interval(double rel_mse, double of_residuals, double of_outputs,
                                     double n, bool is_cross_validated)
{
    const double se = sqrt(fmax(of_residuals + of_outputs - 2 / n, 2 / n));
    const double digits = is_cross_validated ? fmin(fmax(log(0.01 / rel_mse), 0), 25) : 0;
    const double down =
        is_cross_validated ? 2.5 * se + 0.2 + 5 * of_residuals + 0.3 * digits : 2.2 * se;
    const double up = (2 + fmin(4 * se, 1.8)) * se +
                      4 * sqrt(fmin(fmax(of_outputs - 4 / n, 0), 0.1)) + 0.07 * digits;
    return (surro_estimate){rel_mse, rel_mse * exp(-down), rel_mse * exp(up)};
}

static surro_status measure_error(surro_context *ctx, const surro_matrix *y,
                                  const surro_matrix *residuals, partition classes,
                                  bool is_cross_validated, error_size *size)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix packed = surro_matrix_copy(scratch, residuals);
    SURRO_TRY(surro_allocated(ctx, scratch));
    size->runs = (double)classes.count;
    SURRO_TRY(concentration_of(ctx, residuals, false, classes, &size->of_residuals));
    SURRO_TRY(concentration_of(ctx, y, true, classes, &size->of_outputs));
    size->held_out = error_interval(relative_error(packed.values, y), size->of_residuals,
                                    size->of_outputs, size->runs, is_cross_validated);
    size->is_known = true;
    return SURRO_OK;
}

surro_status surro_q2_interval(surro_context *ctx, const surro_matrix *y,
                               const surro_matrix *residuals, const double *groups,
                               bool is_cross_validated, surro_estimate *q2)
{
    SURRO_SCRATCH(scratch);
    if (y->rows == 0 || y->rows != residuals->rows || y->columns != residuals->columns)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "there must be a residual for each output, and at least one");
    SURRO_TRY(surro_require_finite(ctx, y, "the outputs"));
    SURRO_TRY(surro_require_finite(ctx, residuals, "the residuals"));
    size_t *own = SURRO_NEW(scratch, size_t, y->rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < y->rows; i++) own[i] = i;
    partition classes = {y->rows, own};
    if (groups) SURRO_TRY(partition_by_labels(ctx, scratch, groups, y->rows, &classes));
    error_size size;
    SURRO_TRY(measure_error(ctx, y, residuals, classes, is_cross_validated, &size));
    *q2 = (surro_estimate){1 - size.held_out.value, 1 - size.held_out.high, 1 - size.held_out.low};
    return SURRO_OK;
}

/* From the width of the intervals at points of the distribution. */
static surro_status expect_error(surro_context *ctx, const surro_model *model, size_t output,
                                 double sd, error_size *size)
{
    SURRO_SCRATCH(scratch);
    double *remoteness = surro_doubles(scratch, PROBES, 1);
    surro_matrix x, mean, low, high;
    SURRO_TRY(
        draw_probes(ctx, scratch, model->inputs, model->is_serial ? SERIAL_PROBES : PROBES, &x));
    SURRO_TRY(measure_remoteness(ctx, model, &x, remoteness));
    const surro_status status = surro_predict_interval(
        ctx, scratch, model, output, &x, 0.95, SURRO_WITHOUT_KNOWN_NOISE, &mean, &low, &high);
    if (status == SURRO_NUMERIC) return size->expected = INFINITY, SURRO_OK;
    SURRO_TRY(status);
    for (size_t i = 0; i < x.rows; i++) {
        const double all = pow((high.values[i] - low.values[i]) / (2 * NORMAL_975 * sd), 2),
                     remote = pow(remoteness[i], 2);
        size->expected += fmax(all - remote, 0) / (double)x.rows,
            size->remote += remote / (double)x.rows;
    }
    if (size->remote > 0) { /* then what the variances expect beyond the folds is remote too */
        size->remote += fmax(fmin(size->expected, 1e6) - size->held_out.value, 0);
        size->expected = fmin(size->expected, size->held_out.value);
    }
    return SURRO_OK;
}

static surro_status find_size(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              size_t output, const void **found)
{
    const held_out *runs = NULL;
    const run_classes *classes = NULL;
    error_size *size = SURRO_NEW(pool, error_size, 1);
    *found = size;
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(held_out_of(ctx, model, output, &runs));
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    if (!runs->residuals) return SURRO_OK;
    const surro_matrix y = outputs_of(model, output),
                       residuals = surro_matrix_view((double *)runs->residuals, y.rows, y.columns);
    SURRO_TRY(measure_error(ctx, &y, &residuals, independent_runs(classes), true, size));
    if (surro_is_stochastic(model)) return SURRO_OK;
    const double sd = surro_deviation(y.values, y.rows);
    SURRO_TRY(known_noise_of(ctx, model, output, &size->noise));
    size->noise = fmin(size->noise / sd / sd, size->held_out.value);
    return expect_error(ctx, model, output, sd, size);
}

surro_status error_size_of(surro_context *ctx, const surro_model *model, size_t output,
                           const error_size **size)
{
    return find_once(ctx, model, ERROR_SIZE, output, find_size, size);
}
