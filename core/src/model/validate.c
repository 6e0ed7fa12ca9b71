/* K-fold cross-validation. Runs at the same point share a fold, so that each is predicted as a new
 * point would be. */
#include "base/context.h"
#include "model/model.h"

#include <math.h>
#include <surro/plugin/tasks.h>
#include <surro/random.h>

typedef struct folding {
    const surro_model *model;
    size_t output;
    const size_t *fold_of_point;
    const surro_validation *result;
} folding;

typedef struct split {
    size_t *train, *test;
    size_t train_count, test_count;
} split;

double relative_error(const double *residuals, const surro_matrix *y)
{
    const size_t count = y->rows * y->columns;
    double sd = 0, sum = 0;
    for (size_t j = 0; j < y->columns; j++)
        sd = hypot(sd, surro_deviation(surro_column(y, j), y->rows));
    for (size_t i = 0; sd > 0 && i < count; i++) sum += (residuals[i] / sd) * (residuals[i] / sd);
    return sum / (double)y->rows;
}

static split split_runs(surro_pool *pool, const folding *job, size_t fold)
{
    const surro_model *model = job->model;
    split runs = {.train = SURRO_NEW(pool, size_t, model->x.rows),
                  .test = SURRO_NEW(pool, size_t, model->x.rows)};
    for (size_t i = 0; runs.train && runs.test && i < model->x.rows; i++) {
        if (job->fold_of_point[model->points.point_of[i]] == fold) runs.test[runs.test_count++] = i;
        else runs.train[runs.train_count++] = i;
    }
    return runs;
}

static surro_status fit_without_fold(surro_context *ctx, surro_pool *pool, const folding *job,
                                     const split *runs, surro_model **fitted)
{
    const surro_model *model = job->model;
    const surro_matrix outputs =
        table_of(model)->joint ? model->y : surro_columns_view(&model->y, job->output, 1);
    const size_t n = runs->train_count;
    const surro_matrix x =
        surro_matrix_pick(pool, &model->x, runs->train, n, NULL, model->x.columns);
    const surro_matrix y = surro_matrix_pick(pool, &outputs, runs->train, n, NULL, outputs.columns);
    const surro_value *spec = NULL;
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(restrict_spec(ctx, pool, model, &(subset){runs->train, n, false}, &spec, NULL));
    SURRO_TRY(prepare_model(ctx, pool, spec,
                            &(surro_runs){model->inputs, x, y, .memo = model->memo}, fitted));
    surro_surrogate *surrogate = (*fitted)->surrogates[0];
    if (surrogate && (*fitted)->active_inputs.count == model->active_inputs.count)
        surrogate->whole = surrogate_of(model, job->output);
    return fit_surrogates(ctx, *fitted);
}

static surro_status predict_fold(surro_context *ctx, const folding *job, size_t fold)
{
    SURRO_SCRATCH(scratch);
    const surro_model *model = job->model;
    const split runs = split_runs(scratch, job, fold);
    const surro_matrix x =
        surro_matrix_pick(scratch, &model->x, runs.test, runs.test_count, NULL, model->x.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_model *fitted = NULL;
    surro_matrix mean, variance;
    double *variances = job->result->variances;
    SURRO_TRY(fit_without_fold(ctx, scratch, job, &runs, &fitted));
    SURRO_TRY(surro_predict(ctx, scratch, fitted, place_in_surrogate(model, job->output), &x, &mean,
                            variances ? &variance : NULL));
    const surro_matrix y = outputs_of(model, job->output);
    for (size_t j = 0; j < y.columns; j++)
        for (size_t i = 0; i < runs.test_count; i++) {
            const size_t run = runs.test[i], cell = j * y.rows + run;
            job->result->residuals[cell] = surro_column(&y, j)[run] - surro_column(&mean, j)[i];
            if (variances) variances[cell] = surro_column(&variance, j)[i];
        }
    return SURRO_OK;
}

static surro_status run_fold(surro_context *ctx, size_t fold, void *data)
{
    SURRO_TRY_AT(ctx, predict_fold(ctx, data, fold), "cross-validation, fold %zu", fold + 1);
    return SURRO_OK;
}

static surro_status run_folds(surro_context *ctx, const surro_model *model, size_t output,
                              const surro_validation *result)
{
    SURRO_SCRATCH(scratch);
    const size_t folds =
        result->folds < model->points.point_count ? result->folds : model->points.point_count;
    size_t *fold_of_point = SURRO_NEW(scratch, size_t, model->points.point_count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_random random = surro_random_stream(result->seed, 0);
    surro_random_permutation(&random, fold_of_point, model->points.point_count);
    for (size_t p = 0; p < model->points.point_count; p++) fold_of_point[p] %= folds;

    folding job = {model, output, fold_of_point, result};
    surro_note_hook *hook = ctx->note;
    ctx->note = NULL; /* the fit to all runs has said it already */
    const surro_status status = surro_parallel(ctx, "cross-validating", folds, run_fold, &job);
    ctx->note = hook;
    return status;
}

/* The residuals that the surrogate has kept from its fit, for the runs before they were merged. */
static surro_status recall_folds(surro_context *ctx, const surro_model *model, size_t output,
                                 const surro_validation *result)
{
    const surro_surrogate *surrogate = surrogate_of(model, output);
    if (!surrogate || !table_of(model)->validation || result->variances ||
        output == SURRO_ALL_OUTPUTS)
        return SURRO_UNSUPPORTED;
    SURRO_TRY(table_of(model)->validation(ctx, surrogate, place_in_surrogate(model, output),
                                          result->folds, result->seed, result->residuals));
    spread_over_merged_runs(model, output, result->residuals);
    return SURRO_OK;
}

surro_status surro_validate(surro_context *ctx, const surro_model *model, size_t output,
                            surro_validation *validation)
{
    if (output != SURRO_ALL_OUTPUTS || !surro_is_stochastic(model))
        SURRO_TRY(check_output(ctx, model, output));
    if (validation->folds < 2)
        return SURRO_FAIL(ctx, SURRO_INVALID, "cross-validation needs at least 2 folds");
    if (model->points.point_count <= FEWEST_POINTS)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "too few runs: %zu distinct points, and cross-validation needs %d",
                          model->points.point_count, FEWEST_POINTS + 1);
    const surro_status recalled = recall_folds(ctx, model, output, validation);
    SURRO_TRY(recalled == SURRO_UNSUPPORTED ? run_folds(ctx, model, output, validation) : recalled);
    const surro_matrix y = outputs_of(model, output);
    validation->rel_mse = relative_error(validation->residuals, &y);
    return SURRO_OK;
}
