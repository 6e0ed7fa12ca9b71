/* What a fitted model can say about itself. */
#include "interfaces/instance.h"
#include "model/findings.h"
#include "model/model.h"

#include <math.h>
#include <string.h>

const surro_inputs *surro_model_inputs(const surro_model *model)
{
    return model->inputs;
}

const surro_matrix *surro_model_x(const surro_model *model)
{
    return &model->x;
}

const surro_matrix *surro_model_y(const surro_model *model)
{
    return &model->y;
}

const surro_matrix *surro_model_failed(const surro_model *model)
{
    return &model->failed;
}

const surro_value *surro_model_units(const surro_model *model)
{
    return model->units;
}

const surro_value *surro_model_note_codes(const surro_model *model)
{
    return model->note_codes;
}

const surro_value *surro_model_spec(const surro_model *model)
{
    return model->spec.options;
}

const surro_value *surro_model_notes(const surro_model *model)
{
    return model->notes;
}

bool surro_has_variances(const surro_model *model)
{
    return table_of(model)->predict_variance != NULL;
}

surro_variance_facts variance_facts_of(const surro_model *model, size_t output)
{
    surro_variance_facts facts = {0};
    if (surrogate_of(model, output) && table_of(model)->variance_facts)
        table_of(model)->variance_facts(surrogate_of(model, output),
                                        place_in_surrogate(model, output), &facts);
    return facts;
}

double surro_model_noise(const surro_model *model, size_t output, bool *is_included)
{
    const surro_variance_facts facts =
        output < model->y.columns ? variance_facts_of(model, output) : (surro_variance_facts){0};
    *is_included = facts.has_noise;
    return facts.noise;
}

surro_calibration surro_model_calibration(const surro_model *model, size_t output)
{
    return output < model->y.columns ? variance_facts_of(model, output).calibration
                                     : SURRO_AS_GIVEN;
}

void surro_repeat_notes(surro_context *ctx, const surro_model *model)
{
    for (size_t i = 0; i < surro_count(model->notes); i++)
        surro_note_as(ctx, surro_text(surro_item(model->note_codes, i)), "%s",
                      surro_text(surro_item(model->notes, i)));
}

const surro_model *surro_taken_as_exact(surro_pool *pool, const surro_model *model)
{
    surro_model view = *model;
    view.is_inner = true;
    view.findings = findings_new(pool, model->y.columns);
    return surro_duplicate(pool, &view, 1, sizeof view);
}

bool surro_is_stochastic(const surro_model *model)
{
    return table_of(model)->joint && table_of(model)->mean_model;
}

bool output_varies(const surro_model *model, size_t output)
{
    return varies(surro_column(&model->y, output), model->y.rows);
}

double relative_error(const double *residuals, const surro_matrix *y)
{
    const size_t count = y->rows * y->columns;
    double sd = 0, sum = 0;
    for (size_t j = 0; j < y->columns; j++)
        sd = hypot(sd, surro_deviation(surro_column(y, j), y->rows));
    for (size_t i = 0; sd > 0 && i < count; i++) sum += (residuals[i] / sd) * (residuals[i] / sd);
    return sum / (double)y->rows;
}

surro_status check_output(surro_context *ctx, const surro_model *model, size_t output)
{
    if (output < model->y.columns) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "there is no output %zu: the model has %zu", output + 1,
                      model->y.columns);
}

surro_status surro_describe(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_value **description)
{
    SURRO_TRY(check_output(ctx, model, output));
    const surro_surrogate *surrogate = surrogate_of(model, output);
    surro_value *facts = surro_new_map(pool);
    surro_put_text(facts, "method", "%s", model->spec.method->name);
    if (surrogate) surro_put_text(facts, "summary", "%s", model->spec.method->summary);
    else surro_put_text(facts, "summary", "the constant %g", surro_column(&model->y, output)[0]);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (surrogate && table_of(model)->describe)
        TRY_SLOT(ctx, &model->spec, table_of(model)->describe(ctx, surrogate, facts));
    *description = facts;
    return surro_allocated(ctx, pool);
}

surro_status spread_over_rows(surro_context *ctx, const surro_model *model, size_t output,
                              double *values)
{
    SURRO_SCRATCH(scratch);
    const double *own =
        surro_duplicate(scratch, values, surrogate_of(model, output)->runs->y.rows, sizeof *values);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < model->y.rows; i++) values[i] = own[run_of_row(model, output, i)];
    return SURRO_OK;
}

surro_status surro_loo_residuals(surro_context *ctx, const surro_model *model, size_t output,
                                 double *residuals)
{
    SURRO_TRY(check_output(ctx, model, output));
    memset(residuals, 0, model->y.rows * sizeof *residuals);
    if (!output_varies(model, output)) return SURRO_OK;
    if (!table_of(model)->loo)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "model '%s' has no closed-form leave-one-out error; validate it instead",
                          model->spec.method->name);
    TRY_SLOT(ctx, &model->spec,
             table_of(model)->loo(ctx, surrogate_of(model, output),
                                  place_in_surrogate(model, output), residuals));
    return spread_over_rows(ctx, model, output, residuals);
}

surro_status surro_loo(surro_context *ctx, const surro_model *model, size_t output, double *error)
{
    SURRO_SCRATCH(scratch);
    double *residuals = surro_doubles(scratch, model->y.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_loo_residuals(ctx, model, output, residuals));
    const surro_matrix y = surro_columns_view(&model->y, output, 1);
    *error = relative_error(residuals, &y);
    if (isfinite(*error)) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC,
                      "there is no leave-one-out error: some run alone determines a term");
}
