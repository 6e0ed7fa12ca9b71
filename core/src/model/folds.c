#include "model/folds.h"

#include "base/context.h"
#include "model/findings.h"
#include "runs/layout.h"

#include <math.h>
#include <surro/plugin/tasks.h>
#include <surro/random.h>

typedef struct folding {
    const surro_model *model;
    size_t output;
    partition classes;
    const size_t *fold_of_run;
    const surro_validation *result;
} folding;

typedef struct split {
    size_t *train, *test;
    size_t train_count, test_count;
} split;

static surro_status find_classes(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                 size_t output, const void **found)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const size_t n = model->x.rows;
    run_classes *classes = SURRO_NEW(pool, run_classes, 1);
    run_table runs = {active_part(scratch, model, &model->x),
                      NULL,
                      {model->points.point_count, model->points.point_of}};
    runs.columns = levels_of(model->is_inner ? scratch : pool, &runs.x);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!model->is_inner) classes->columns = runs.columns;
    SURRO_TRY(find_twins(ctx, pool, &runs, &classes->twins));
    if (classes->twins.count <= FEWEST_POINTS) classes->twins = runs.points;
    partition groups = {0};
    if (!model->groups.count && !model->is_inner)
        SURRO_TRY(find_groups(ctx, scratch, &runs, &groups));
    if (groups.count) groups = partition_join(pool, groups, classes->twins, n);
    if (groups.count >= FEWEST_GROUPS) classes->groups = groups;
    if (model->groups.count && model->groups.count < n) classes->groups = model->groups;
    *found = classes;
    return SURRO_OK;
}

surro_status run_classes_of(surro_context *ctx, const surro_model *model,
                            const run_classes **classes)
{
    return find_once(ctx, model, RUN_CLASSES, 0, find_classes, classes);
}

/* Tuning may start from the fit to all runs unless a few classes hold them all: that fit has then
 * seen too much of what a fold leaves out. */
static bool may_start_from_whole(const folding *job)
{
    enum { CLASSES_AN_INPUT = 30 };
    return 10 * job->classes.count >= 9 * job->model->points.point_count ||
           job->classes.count >= CLASSES_AN_INPUT * job->model->active_inputs.count;
}

static split split_runs(surro_pool *pool, const folding *job, size_t fold)
{
    const surro_model *model = job->model;
    split runs = {.train = SURRO_NEW(pool, size_t, model->x.rows),
                  .test = SURRO_NEW(pool, size_t, model->x.rows)};
    for (size_t i = 0; runs.train && runs.test && i < model->x.rows; i++) {
        if (job->fold_of_run[i] == fold) runs.test[runs.test_count++] = i;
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
    (*fitted)->is_inner = true;
    surro_surrogate *surrogate = (*fitted)->surrogates[0];
    if (surrogate && may_start_from_whole(job) &&
        (*fitted)->active_inputs.count == model->active_inputs.count)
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
    SURRO_TRY(own_predictions(ctx, scratch, fitted, place_in_surrogate(model, job->output), &x,
                              &mean, variances ? &variance : NULL));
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

/* Classes are numbered by where they first appear, which for sorted runs is among those. */
static partition in_order(surro_pool *pool, const surro_model *model, partition classes)
{
    const size_t n = model->x.rows;
    uint64_t *keys = model->order ? SURRO_NEW(pool, uint64_t, n) : NULL;
    if (!keys) return classes;
    for (size_t i = 0; i < n; i++) keys[i] = classes.of_run[model->order[i]];
    const partition sorted = partition_by(pool, keys, n);
    size_t *of_run = SURRO_NEW(pool, size_t, n);
    for (size_t i = 0; of_run && sorted.of_run && i < n; i++)
        of_run[model->order[i]] = sorted.of_run[i];
    return (partition){classes.count, of_run};
}

partition deal_folds(surro_pool *pool, const surro_model *model, partition classes, size_t folds,
                     uint64_t seed)
{
    size_t *fold_of_class = SURRO_NEW(pool, size_t, classes.count),
           *of_run = SURRO_NEW(pool, size_t, model->x.rows);
    classes = in_order(pool, model, classes);
    if (!fold_of_class || !of_run || !classes.of_run) return (partition){0};
    if (folds > classes.count) folds = classes.count;
    surro_random random = surro_random_stream(seed, 0);
    surro_random_permutation(&random, fold_of_class, classes.count);
    for (size_t i = 0; i < model->x.rows; i++) of_run[i] = fold_of_class[classes.of_run[i]] % folds;
    return (partition){folds, of_run};
}

surro_status run_folds(surro_context *ctx, const surro_model *model, size_t output,
                       partition classes, size_t count, const surro_validation *validation)
{
    SURRO_SCRATCH(scratch);
    const partition folds =
        deal_folds(scratch, model, classes, validation->folds, validation->seed);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < model->y.rows * outputs_of(model, output).columns; i++)
        validation->residuals[i] = NAN;

    folding job = {model, output, classes, folds.of_run, validation};
    surro_note_hook *hook = ctx->note;
    ctx->note = NULL; /* the fit to all runs has said it already */
    const surro_status status = surro_parallel(
        ctx, "cross-validating", count < folds.count ? count : folds.count, run_fold, &job);
    ctx->note = hook;
    return status;
}
