/* A model whose outputs are paths of one process: their law at a point, and their mean. */
#include "base/order.h"
#include "model/findings.h"
#include "model/model.h"

#include <math.h>
#include <stdlib.h>
#include <surro/plugin/tasks.h>

enum { MEAN, VARIANCE, DEVIATION, FIRST_QUANTILE };

typedef struct summary {
    const double *probabilities;
    surro_matrix statistics;
} summary;

static surro_status require_stochastic(surro_context *ctx, const surro_model *model)
{
    if (surro_is_stochastic(model)) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "model '%s' gives one value at a point, not a distribution over seeds",
                      model->spec.method->name);
}

static void copy_row(const surro_matrix *m, size_t i, double *row)
{
    for (size_t j = 0; j < m->columns; j++) row[j] = surro_column(m, j)[i];
}

/* Linear between the order statistics: type 7 of Hyndman and Fan, as in R and NumPy. */
static double quantile_of(const double *sorted, size_t count, double probability)
{
    const double place = probability * (double)(count - 1);
    const size_t i = (size_t)place;
    return i + 1 < count ? sorted[i] + (place - (double)i) * (sorted[i + 1] - sorted[i])
                         : sorted[i];
}

static void summarise_point(const summary *job, size_t i, double *values, size_t count)
{
    const surro_matrix *out = &job->statistics;
    const double sd = surro_deviation(values, count);
    surro_column(out, MEAN)[i] = surro_mean(values, count);
    surro_column(out, VARIANCE)[i] = sd * sd;
    surro_column(out, DEVIATION)[i] = sd;
    if (out->columns > FIRST_QUANTILE) qsort(values, count, sizeof *values, by_value);
    for (size_t j = FIRST_QUANTILE; j < out->columns; j++)
        surro_column(out, j)[i] =
            quantile_of(values, count, job->probabilities[j - FIRST_QUANTILE]);
}

static surro_status summarise_block(surro_context *ctx, const surro_matrix *paths, size_t first,
                                    const void *job)
{
    SURRO_SCRATCH(scratch);
    double *values = surro_doubles(scratch, paths->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < paths->rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        copy_row(paths, i, values);
        summarise_point(job, first + i, values, paths->columns);
    }
    return SURRO_OK;
}

surro_status surro_path_statistics(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   const surro_matrix *x, const double *probabilities, size_t count,
                                   surro_matrix *statistics)
{
    SURRO_TRY(require_stochastic(ctx, model));
    for (size_t j = 0; j < count; j++)
        if (isnan(probabilities[j]) || probabilities[j] < 0 || probabilities[j] > 1)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "a quantile needs a probability from 0 to 1, not %g",
                              probabilities[j]);
    *statistics = surro_matrix_new(pool, x->rows, FIRST_QUANTILE + count);
    SURRO_TRY(surro_allocated(ctx, pool));
    const summary job = {probabilities, *statistics};
    SURRO_TRY(read_predictions(ctx, model, x, summarise_block, &job));
    return surro_require_finite(ctx, statistics, "the distribution");
}

surro_status surro_mean_model(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              const surro_model **mean)
{
    static const char *const names[] = {"mean"};
    SURRO_TRY(require_stochastic(ctx, model));
    const surro_model *inner = table_of(model)->mean_model(model->surrogates[0]);
    surro_model view = *model;
    view.is_inner = true;
    view.findings = findings_new(pool, 1);
    view.spec = inner->spec;
    view.surrogates = inner->surrogates;
    view.y = surro_matrix_new(pool, model->y.rows, 1);
    view.y.names = names;
    size_t *run_of = SURRO_NEW(pool, size_t, model->y.rows);
    view.run_of = surro_duplicate(pool, &run_of, 1, sizeof run_of);
    *mean = surro_duplicate(pool, &view, 1, sizeof view);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < model->y.rows; i++) {
        view.y.values[i] = inner->y.values[run_of_row(model, 0, i)];
        run_of[i] = run_of_row(inner, 0, run_of_row(model, 0, i));
    }
    return SURRO_OK;
}
