#include "checks/index_error.h"
#include "checks/review.h"
#include "interfaces/inputs.h"
#include "interfaces/instance.h"
#include "model/model.h"

#include <assert.h>
#include <math.h>
#include <surro/plugin/sensitivity.h>

static surro_indices *new_indices(surro_pool *pool, size_t d, int order, size_t groups)
{
    surro_indices indices = {0};
    if (order >= 1) {
        indices.first = SURRO_NEW(pool, surro_estimate, d);
        indices.total = SURRO_NEW(pool, surro_estimate, d);
    }
    if (order >= 1 && groups > 0) {
        indices.group_closed = SURRO_NEW(pool, surro_estimate, groups);
        indices.group_total = SURRO_NEW(pool, surro_estimate, groups);
    }
    if (order >= 2) indices.second = surro_allocate(pool, d, d * sizeof *indices.second);
    return surro_duplicate(pool, &indices, 1, sizeof indices);
}

static bool are_finite(const surro_estimate *estimates, size_t count)
{
    for (size_t i = 0; estimates && i < count; i++)
        if (!isfinite(estimates[i].value)) return false;
    return true;
}

static surro_status check_result(surro_context *ctx, const surro_indices *indices, size_t d,
                                 size_t groups)
{
    if (!isfinite(indices->mean) || !isfinite(indices->variance) ||
        !are_finite(indices->first, d) || !are_finite(indices->total, d))
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "the variance overflows");
    if (are_finite(indices->second, d * d) && are_finite(indices->group_closed, groups) &&
        are_finite(indices->group_total, groups))
        return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "the index of a pair or a group is not finite");
}

static surro_status refuse_constant(surro_context *ctx, const surro_model *model, size_t output)
{
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, "constant_output",
                         "%s'%s' is constant: there is no variance to share out",
                         output_varies(model, output) ? "the model of " : "",
                         model->y.names[output]);
}

static bool has_model_error(const surro_model *model)
{
    return !model->is_inner && !surro_is_stochastic(model);
}

/* Where the method has given a moment no interval, it is exact. */
static void settle_moments(surro_indices *indices)
{
    const double sd = sqrt(indices->variance);
    if (!(indices->mean_estimate.low < indices->mean_estimate.high))
        indices->mean_estimate = (surro_estimate){indices->mean, indices->mean, indices->mean};
    if (!(indices->sd_estimate.low < indices->sd_estimate.high))
        indices->sd_estimate = (surro_estimate){sd, sd, sd};
}

static surro_status choose_method(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                  surro_sensitivity *analysis)
{
    SURRO_TRY(surro_resolve(ctx, pool, SURRO_SENSITIVITY, spec, &analysis->base));
    return check_capabilities(ctx, SURRO_SENSITIVITY, analysis->base.options,
                              analysis->model->inputs);
}

surro_status surro_analyse(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                           const surro_model *model, size_t output, int order,
                           const surro_matrix *groups, const surro_indices **indices)
{
    assert(pool && model && indices);
    SURRO_SCRATCH(scratch);
    SURRO_TRY(check_output(ctx, model, output));
    const size_t d = model->inputs->count;
    if (groups && groups->rows != d)
        return SURRO_FAIL(ctx, SURRO_INVALID, "groups need one row for each of the %zu inputs", d);
    const surro_model quiet = quietly(model);
    surro_sensitivity analysis = {.model = &quiet, .output = output};
    if (groups) analysis.groups = *groups;
    SURRO_TRY(choose_method(ctx, scratch, spec, &analysis));
    const surro_method *method = analysis.base.method;
    surro_indices *found = new_indices(pool, d, order, analysis.groups.columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    found->method = method->name;
    found->mean = surro_column(&model->y, output)[0];
    const bool varies = output_varies(model, output);
    if (varies) TRY_SLOT(ctx, &analysis.base, method->sensitivity->analyse(ctx, &analysis, found));
    TRY_SLOT(ctx, &analysis.base, check_result(ctx, found, d, analysis.groups.columns));
    if (order > 0 && !(found->variance > 0)) return refuse_constant(ctx, model, output);
    settle_moments(found);
    *indices = found;
    return varies && has_model_error(model)
               ? add_model_error(ctx, model, output, &analysis.groups, found)
               : SURRO_OK;
}

/* A bare number has nowhere else to carry them. */
static surro_status note_warnings(surro_context *ctx, const surro_model *model, size_t output)
{
    SURRO_SCRATCH(scratch);
    const surro_value *warnings = NULL;
    if (!ctx->note) return SURRO_OK;
    SURRO_TRY(surro_warnings(ctx, scratch, model, output, &warnings));
    note_each(ctx, warnings);
    return SURRO_OK;
}

/* `quiet` gets the view of the model that the method is to see. */
static surro_status start_sampling(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                   surro_model *quiet, surro_sensitivity *analysis)
{
    *quiet = quietly(analysis->model);
    analysis->model = quiet;
    analysis->wants_model_error = has_model_error(quiet);
    SURRO_TRY(check_output(ctx, quiet, analysis->output));
    SURRO_TRY(choose_method(ctx, pool, spec, analysis));
    const surro_method *method = analysis->base.method;
    if (method->sensitivity->probability && method->sensitivity->quantiles) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "sensitivity '%s' gives no probabilities or quantiles", method->name);
}

surro_status surro_probability(surro_context *ctx, const surro_value *spec,
                               const surro_model *model, size_t output, double threshold,
                               bool below, surro_estimate *probability)
{
    SURRO_SCRATCH(scratch);
    surro_model quiet;
    surro_sensitivity analysis = {.model = model, .output = output};
    if (isnan(threshold))
        return SURRO_FAIL(ctx, SURRO_INVALID, "the threshold must be a number, not NaN");
    SURRO_TRY(start_sampling(ctx, scratch, spec, &quiet, &analysis));
    TRY_SLOT(ctx, &analysis.base,
             analysis.base.method->sensitivity->probability(ctx, &analysis, threshold, below,
                                                            probability));
    return note_warnings(ctx, model, output);
}

surro_status surro_quantiles(surro_context *ctx, const surro_value *spec, const surro_model *model,
                             size_t output, const double *probabilities, size_t count,
                             surro_estimate *quantiles)
{
    assert(count == 0 || (probabilities && quantiles));
    SURRO_SCRATCH(scratch);
    surro_model quiet;
    surro_sensitivity analysis = {.model = model, .output = output};
    for (size_t i = 0; i < count; i++)
        if (!(probabilities[i] > 0 && probabilities[i] < 1))
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "probability %zu must be a number strictly between 0 and 1, not %g",
                              i + 1, probabilities[i]);
    SURRO_TRY(start_sampling(ctx, scratch, spec, &quiet, &analysis));
    if (count > 0)
        TRY_SLOT(ctx, &analysis.base,
                 analysis.base.method->sensitivity->quantiles(ctx, &analysis, probabilities, count,
                                                              quantiles));
    return note_warnings(ctx, model, output);
}

static surro_status start_analysis(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                   surro_sensitivity *analysis)
{
    SURRO_TRY(check_output(ctx, analysis->model, analysis->output));
    SURRO_TRY(choose_method(ctx, pool, spec, analysis));
    if (output_varies(analysis->model, analysis->output)) return SURRO_OK;
    return refuse_constant(ctx, analysis->model, analysis->output);
}

static surro_status check_request(surro_context *ctx, const surro_law_request *request)
{
    const bool takes_index = request->query == SURRO_LAW_CDF || request->query == SURRO_LAW_PDF;
    for (size_t i = 0; i < request->count; i++) {
        const double at = request->at[i];
        if (takes_index ? isnan(at) : !(at >= 0 && at <= 1))
            return SURRO_FAIL(ctx, SURRO_INVALID, "%g is not a %s", at,
                              takes_index ? "number" : "probability");
    }
    return SURRO_OK;
}

surro_status surro_index_law(surro_context *ctx, const surro_value *spec, const surro_model *model,
                             size_t output, const surro_law_request *request)
{
    SURRO_SCRATCH(scratch);
    surro_sensitivity analysis = {.model = model, .output = output};
    SURRO_TRY(start_analysis(ctx, scratch, spec, &analysis));
    SURRO_TRY(check_request(ctx, request));
    const surro_method *method = analysis.base.method;
    if (!method->sensitivity->index_law)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "sensitivity '%s' gives no law of an index",
                          method->name);
    TRY_SLOT(ctx, &analysis.base, method->sensitivity->index_law(ctx, &analysis, request));
    return SURRO_OK;
}

surro_status surro_design_measure(surro_context *ctx, const surro_value *spec,
                                  const surro_model *model, size_t output, surro_measure *measure)
{
    SURRO_SCRATCH(scratch);
    surro_sensitivity analysis = {.model = model, .output = output};
    SURRO_TRY(start_analysis(ctx, scratch, spec, &analysis));
    const surro_method *method = analysis.base.method;
    if (!method->sensitivity->design_measure)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "sensitivity '%s' gives no design measure",
                          method->name);
    if (measure->runs == 0 || measure->candidates.rows == 0 || !(measure->tolerance > 0))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "a design measure needs runs, candidates and a positive tolerance");
    TRY_SLOT(ctx, &analysis.base, method->sensitivity->design_measure(ctx, &analysis, measure));
    return SURRO_OK;
}
