#include "checks/held_out.h"

#include "interfaces/instance.h"
#include "model/findings.h"

#include <string.h>

/* So many residuals fix their 95% point to a few percent, so further folds are spared. */
enum { ENOUGH_TO_CALIBRATE = 400 };

static bool is_usual(const surro_validation *validation)
{
    return validation->folds == USUAL_FOLDS && validation->seed == 0;
}

static bool has_own_validation(const surro_model *model, size_t output)
{
    return output != SURRO_ALL_OUTPUTS && surrogate_of(model, output);
}

/* The residuals that the surrogate has kept from its fit. An old file's ignored near twins. */
static surro_status recall_folds(surro_context *ctx, const surro_model *model, size_t output,
                                 partition twins, const surro_validation *result)
{
    if (!has_own_validation(model, output) || !table_of(model)->validation || result->variances ||
        (model->predates_checks && twins.count < model->points.point_count))
        return SURRO_UNSUPPORTED;
    SURRO_TRY(table_of(model)->validation(ctx, surrogate_of(model, output),
                                          place_in_surrogate(model, output), result->folds,
                                          result->seed, result->residuals));
    return spread_over_rows(ctx, model, output, result->residuals);
}

static surro_status validate_parts(surro_context *ctx, const surro_model *model, size_t output,
                                   partition classes, surro_validation *result)
{
    SURRO_SCRATCH(scratch);
    const surro_surrogate *surrogate = surrogate_of(model, output);
    double *labels = surro_doubles(scratch, surrogate->runs->x.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = model->x.rows; i-- > 0;) /* of merged rows, the first counts */
        labels[run_of_row(model, output, i)] = (double)classes.of_run[i];
    TRY_SLOT(ctx, &model->spec,
             table_of(model)->validate_groups(ctx, surrogate, place_in_surrogate(model, output),
                                              labels, result));
    SURRO_TRY(spread_over_rows(ctx, model, output, result->residuals));
    return result->variances ? spread_over_rows(ctx, model, output, result->variances) : SURRO_OK;
}

/* By the cheapest way that the method offers. */
static surro_status cross_validate(surro_context *ctx, const surro_model *model, size_t output,
                                   partition classes, surro_validation *result)
{
    const run_classes *own = NULL;
    SURRO_TRY(run_classes_of(ctx, model, &own));
    if (model->points.point_count <= FEWEST_POINTS)
        return SURRO_FAIL_AS(ctx, SURRO_INVALID, "too_few_runs",
                             "too few runs: %zu distinct points, and cross-validation needs %d",
                             model->points.point_count, FEWEST_POINTS + 1);
    if (classes.count < 2)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "all the runs are in one group, so none can be left out");
    const bool by_twins = classes.of_run == own->twins.of_run;
    surro_status status =
        by_twins ? recall_folds(ctx, model, output, classes, result) : SURRO_UNSUPPORTED;
    if (status == SURRO_UNSUPPORTED && is_usual(result) &&
        (!by_twins || (model->predates_checks && !result->variances)) &&
        has_own_validation(model, output) && table_of(model)->validate_groups)
        status = validate_parts(ctx, model, output, classes, result);
    return status == SURRO_UNSUPPORTED
               ? run_folds(ctx, model, output, classes, result->folds, result)
               : status;
}

static surro_status hold_out(surro_context *ctx, surro_pool *pool, const surro_model *model,
                             size_t output, partition classes, size_t fold_count,
                             bool with_variances, held_out *found)
{
    const size_t n = model->y.rows, columns = outputs_of(model, output).columns;
    surro_validation result = {USUAL_FOLDS, 0, surro_doubles(pool, n, columns),
                               with_variances ? surro_doubles(pool, n, columns) : NULL};
    SURRO_TRY(surro_allocated(ctx, pool));
    const surro_status status = fold_count < USUAL_FOLDS
                                    ? run_folds(ctx, model, output, classes, fold_count, &result)
                                    : cross_validate(ctx, model, output, classes, &result);
    if (status == SURRO_CANCELLED || status == SURRO_MEMORY) return status;
    if (status == SURRO_OK) *found = (held_out){result.residuals, result.variances};
    else
        *found = (held_out){.status = status,
                            surro_format(pool, "%s", surro_error(ctx)),
                            surro_format(pool, "%s", surro_error_code(ctx, status))};
    return surro_allocated(ctx, pool);
}

/* A method that validates its own parts does so in all folds or none. */
static size_t folds_to_calibrate(const surro_model *model)
{
    const size_t n = model->y.rows;
    return n <= ENOUGH_TO_CALIBRATE || table_of(model)->validate_groups
               ? USUAL_FOLDS
               : ((size_t)USUAL_FOLDS * ENOUGH_TO_CALIBRATE + n - 1) / n;
}

static surro_status find_held_out(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                  size_t output, const void **found)
{
    const run_classes *classes = NULL;
    held_out *result = SURRO_NEW(pool, held_out, 1);
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    const bool with_variances = surro_has_variances(model) && output != SURRO_ALL_OUTPUTS &&
                                folds_to_calibrate(model) == USUAL_FOLDS &&
                                (classes->groups.count || !table_of(model)->validation);
    *found = result;
    return hold_out(ctx, pool, model, output, independent_runs(classes), USUAL_FOLDS,
                    with_variances, result);
}

static surro_status find_within_groups(surro_context *ctx, surro_pool *pool,
                                       const surro_model *model, size_t output, const void **found)
{
    const run_classes *classes = NULL;
    held_out *result = SURRO_NEW(pool, held_out, 1);
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    *found = result;
    return hold_out(ctx, pool, model, output, classes->twins, USUAL_FOLDS, false, result);
}

surro_status held_out_of(surro_context *ctx, const surro_model *model, size_t output,
                         const held_out **found)
{
    return find_once(ctx, model, HELD_OUT, output, find_held_out, found);
}

surro_status calibration_runs(surro_context *ctx, surro_pool *pool, const surro_model *model,
                              size_t output, held_out *found)
{
    const run_classes *classes = NULL;
    const held_out *usual = NULL;
    const size_t fold_count = folds_to_calibrate(model);
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    if (fold_count == USUAL_FOLDS) {
        SURRO_TRY(held_out_of(ctx, model, output, &usual));
        *found = *usual;
        if (usual->variances || !usual->residuals || !surro_has_variances(model)) return SURRO_OK;
    }
    return hold_out(ctx, pool, model, output, independent_runs(classes), fold_count,
                    surro_has_variances(model), found);
}

static surro_status copy_finding(surro_context *ctx, const surro_model *model, size_t output,
                                 bool is_within_groups, const surro_validation *validation)
{
    const held_out *found = NULL;
    SURRO_TRY(is_within_groups ? find_once(ctx, model, HELD_OUT_WITHIN_GROUPS, output,
                                           find_within_groups, &found)
                               : held_out_of(ctx, model, output, &found));
    if (!found->residuals)
        return SURRO_FAIL_AS(ctx, found->status, found->code, "%s", found->error);
    memcpy(validation->residuals, found->residuals,
           model->y.rows * outputs_of(model, output).columns * sizeof(double));
    return SURRO_OK;
}

/* With `groups`, by those; else by the model's own classes. */
static surro_status validate(surro_context *ctx, const surro_model *model, size_t output,
                             const double *groups, bool by_twins, surro_validation *validation)
{
    SURRO_SCRATCH(scratch);
    const run_classes *own = NULL;
    if (output != SURRO_ALL_OUTPUTS || !surro_is_stochastic(model))
        SURRO_TRY(check_output(ctx, model, output));
    if (validation->folds < 2)
        return SURRO_FAIL(ctx, SURRO_INVALID, "cross-validation needs at least 2 folds");
    SURRO_TRY(run_classes_of(ctx, model, &own));
    partition classes = by_twins ? own->twins : independent_runs(own);
    if (groups) SURRO_TRY(partition_by_labels(ctx, scratch, groups, model->x.rows, &classes));
    if (!groups && !model->is_inner && is_usual(validation) && !validation->variances)
        SURRO_TRY(copy_finding(ctx, model, output, by_twins && own->groups.count, validation));
    else SURRO_TRY(cross_validate(ctx, model, output, classes, validation));
    const surro_matrix y = outputs_of(model, output);
    validation->rel_mse = relative_error(validation->residuals, &y);
    return SURRO_OK;
}

surro_status surro_validate(surro_context *ctx, const surro_model *model, size_t output,
                            surro_validation *validation)
{
    return validate(ctx, model, output, NULL, false, validation);
}

surro_status surro_validate_groups(surro_context *ctx, const surro_model *model, size_t output,
                                   const double *groups, surro_validation *validation)
{
    return validate(ctx, model, output, groups, true, validation);
}

surro_status surro_model_groups(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                const double **groups)
{
    const run_classes *classes = NULL;
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    *groups = classes->groups.count ? labels_of(pool, classes->groups, model->x.rows) : NULL;
    return surro_allocated(ctx, pool);
}

surro_status surro_model_folds(surro_context *ctx, surro_pool *pool, const surro_model *model,
                               size_t folds, uint64_t seed, const double **labels)
{
    const run_classes *classes = NULL;
    if (folds < 2) return SURRO_FAIL(ctx, SURRO_INVALID, "cross-validation needs at least 2 folds");
    SURRO_TRY(run_classes_of(ctx, model, &classes));
    const partition dealt = deal_folds(pool, model, independent_runs(classes), folds, seed);
    SURRO_TRY(surro_allocated(ctx, pool));
    *labels = labels_of(pool, dealt, model->x.rows);
    return surro_allocated(ctx, pool);
}
