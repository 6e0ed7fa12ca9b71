#include "transformed.h"

#include "models/paths.h"

#include <math.h>

/* Fits the inner model, or loads it if there is a state. */
static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    surro_pool *pool = surrogate->base.pool;
    transformed *model = surrogate->base.state = SURRO_NEW(pool, transformed, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(transform_runs(ctx, surrogate, model));
    SURRO_TRY(state ? surro_inner_load(ctx, pool, state, &model->runs, &model->inner)
                    : surro_inner_fit(ctx, pool, surro_get(surrogate->base.options, "model"),
                                      &model->runs, &model->inner));
    model->noise = surro_model_noise(model->inner, 0, &model->has_noise);
    return SURRO_OK;
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    SURRO_TRY(load(ctx, surrogate, NULL));
    const transformed *model = surrogate->base.state;
    surro_repeat_notes(ctx, model->inner);
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    const transformed *model = surrogate->base.state;
    return surro_inner_save(ctx, model->inner, state);
}

static surro_status describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    SURRO_SCRATCH(scratch);
    const transformed *model = surrogate->base.state;
    const surro_inputs *inputs = model->runs.inputs;
    const char *output = model->runs.y.names[0], *logs = "";
    const surro_value *facts = NULL;
    SURRO_TRY(surro_describe(ctx, surro_pool_of(description), model->inner, 0, &facts));
    if (model->output_power != 1) output = power_in_words(scratch, model->output_power, output);
    for (size_t k = 0; logs && k < inputs->count; k++) {
        const char *own = power_in_words(scratch, model->powers[k], inputs->names[k]);
        if (own && model->powers[k] != 1)
            logs = surro_format(scratch, "%s%s%s", logs, *logs ? ", " : " in ", own);
    }
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_put(description, "model", facts);
    surro_put_text(description, "summary", "%s%s, by %s: %s", output, logs,
                   surro_text(surro_get(facts, "method")), surro_text(surro_get(facts, "summary")));
    return SURRO_OK;
}

static surro_status loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals)
{
    const transformed *model = surrogate->base.state;
    SURRO_TRY(surro_loo_residuals(ctx, model->inner, output, residuals));
    untransform_errors(surrogate, residuals, NULL);
    return SURRO_OK;
}

/* The inner model's folds serve, since a transform learns nothing from the runs. */
static surro_status validate_groups(surro_context *ctx, const surro_surrogate *surrogate,
                                    size_t output, const double *groups,
                                    surro_validation *validation)
{
    const transformed *model = surrogate->base.state;
    surro_validation own = *validation;
    if (!surro_has_variances(model->inner)) own.variances = NULL;
    SURRO_TRY(surro_validate_groups(ctx, model->inner, output, groups, &own));
    untransform_errors(surrogate, validation->residuals, validation->variances);
    const surro_matrix residuals = surro_matrix_view(validation->residuals, model->runs.y.rows, 1);
    return surro_require_finite(ctx, &residuals, "the prediction without a fold");
}

static surro_status validation(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               size_t folds, uint64_t seed, double *residuals)
{
    return validate_groups(ctx, surrogate, output, NULL,
                           &(surro_validation){folds, seed, residuals});
}

static void variance_facts(const surro_surrogate *surrogate, size_t output,
                           surro_variance_facts *facts)
{
    (void)output;
    const transformed *model = surrogate->base.state;
    *facts = (surro_variance_facts){surro_has_variances(model->inner)
                                        ? surro_model_calibration(model->inner, 0)
                                        : SURRO_OPTIMISTIC,
                                    model->noise * model->mean_square_slope, 0, true};
}

static const char code[] = "/* A model in powers or logarithms of the inputs and the output. */\n"
                           "static void @(const double *x, double *y)\n"
                           "{\n"
                           "    double point[$count], z = 0;\n"
                           "$powers"
                           "    $inner(point, &z);\n"
                           "    *y = $root;\n"
                           "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    SURRO_SCRATCH(scratch);
    const transformed *model = surrogate->base.state;
    const char *inner = NULL, *root = root_in_c(scratch, model->output_power, "z");
    surro_lines powers = {0};
    SURRO_TRY(surro_model_write_c(ctx, source, model->inner, &inner));
    for (size_t k = 0; k < model->runs.x.columns; k++) {
        const char *input = surro_format(scratch, "x[%zu]", k),
                   *power = input ? power_in_c(scratch, model->powers[k], input) : NULL;
        SURRO_TRY(surro_allocated(ctx, scratch));
        if (model->powers[k] != 1)
            surro_source_print(source, &powers, "    if (!(%s %s 0)) { *y = NAN; return; }\n",
                               input, has_power(model->powers[k], 0) ? ">=" : ">");
        surro_source_print(source, &powers, "    point[%zu] = %s;\n", k, power);
    }
    *name = SURRO_DEFINE(source, "transformed", code, surro_c_size("count", model->runs.x.columns),
                         surro_c_code("powers", powers.text), surro_c_code("inner", inner),
                         surro_c_code("root", root));
    return SURRO_OK;
}

static const surro_model_table table = {
    .size = sizeof table,
    .fit = fit,
    .predict = transformed_predict,
    .save = save,
    .load = load,
    .describe = describe,
    .predict_variance = transformed_predict_variance,
    .gradient = transformed_gradient,
    .loo = loo,
    .covariance = transformed_covariance,
    .sample = sample_gaussian,
    .validation = validation,
    .write_c = write_c,
    .variance_facts = variance_facts,
    .validate_groups = validate_groups,
    .predict_noise = transformed_predict_noise,
    .from_normal = transformed_from_normal,
};

static const surro_option options[] = {
    {"model", SURRO_OPTION_SPEC, "auto", "model", "the model of the transformed runs"},
    {"powers", SURRO_OPTION_BY_COLUMN, NULL, "[-10, 10]|log",
     "the power that each is taken to, where 0 is the logarithm; 1"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "transformed", "another model, in logarithms or powers of inputs and outputs",
     options, .model = &table, .is_replaceable = true,
     .examples = "[{\"model\": \"kriging\"}, {\"model\": \"pce\"}]"},
};

SURRO_PLUGIN(methods);
