#include "auto.h"

#include "models/paths.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* By cross-validated error; then those without one, in their order of entry. */
static int by_error(const void *a, const void *b)
{
    const candidate *first = *(candidate *const *)a, *second = *(candidate *const *)b;
    const double one = fmin(first->rel_mse, INFINITY), other = fmin(second->rel_mse, INFINITY);
    return one != other ? (one > other) - (one < other) : (first > second) - (first < second);
}

static void name_parts(const surro_value *spec, surro_value *line)
{
    static const char *const kinds[] = {"kernel", "basis", "selector"};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        const surro_value *part = surro_get(spec, kinds[i]);
        const char *name = surro_text(surro_key(part, 0) ? surro_get(part, "method") : part);
        if (name) surro_put_text(line, kinds[i], "%s", name);
    }
}

static surro_value *ranking_line(surro_pool *pool, const candidate *each)
{
    surro_value *line = surro_new_map(pool);
    surro_put_text(line, "model", "%s%s%s", surro_text(surro_get(each->spec, "method")),
                   each->summary ? ": " : "", each->summary ? each->summary : "");
    name_parts(each->model ? surro_model_spec(each->model) : each->spec, line);
    surro_put(line, "spec", each->spec);
    surro_put_number(line, "weight", each->weight);
    if (isfinite(each->rel_mse)) surro_put_number(line, "rel_mse", each->rel_mse);
    if (isfinite(each->loo)) surro_put_number(line, "loo", each->loo);
    if (each->status) surro_put_text(line, "status", "%s", each->status);
    if (each->remark) surro_put_text(line, "remark", "%s", each->remark);
    return line;
}

static void add_member(blend *model, const candidate *each)
{
    size_t place = model->count++;
    for (; place > 0 && model->members[place - 1].weight < each->weight; place--)
        model->members[place] = model->members[place - 1];
    model->members[place] = (member){each->model, each->weight, each->noise};
}

/* Writes the ranking, keeps the candidates that have weight, and frees the others. */
static surro_status close_selection(surro_context *ctx, surro_pool *pool, const selection *choice,
                                    blend *model)
{
    candidate **order = SURRO_NEW(pool, candidate *, choice->count);
    surro_value *ranking = surro_new_list(pool);
    model->members = SURRO_NEW(pool, member, choice->count);
    model->ranking = ranking;
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t c = 0; c < choice->count; c++) order[c] = &choice->candidates[c];
    qsort(order, choice->count, sizeof *order, by_error);
    for (size_t c = 0; c < choice->count; c++) {
        surro_append(ranking, ranking_line(pool, order[c]));
        if (order[c]->weight > 0) add_member(model, order[c]);
        else surro_pool_release(order[c]->pool);
    }
    return surro_allocated(ctx, pool);
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    surro_pool *pool = surrogate->base.pool;
    blend *model = surrogate->base.state = SURRO_NEW(pool, blend, 1);
    selection choice;
    SURRO_TRY(enter_candidates(ctx, surrogate, &choice));
    SURRO_TRY(compare_candidates(ctx, &choice));
    SURRO_TRY(weigh_candidates(ctx, pool, &choice, surrogate->base.options, model));
    SURRO_TRY(close_selection(ctx, pool, &choice, model));
    surro_repeat_notes(ctx, model->members->model);
    return SURRO_OK;
}

/* A single member's facts stand as the model's own. */
static void describe_member(const surro_value *facts, surro_value *description)
{
    for (size_t i = 0; i < surro_count(facts); i++)
        if (strcmp(surro_key(facts, i), "method") != 0)
            surro_put(description, surro_key(facts, i), surro_item(facts, i));
    surro_put_text(description, "summary", "%s, %s", surro_text(surro_get(facts, "method")),
                   surro_text(surro_get(facts, "summary")));
}

static surro_status describe(surro_context *ctx, const surro_surrogate *surrogate,
                             surro_value *description)
{
    const blend *model = surrogate->base.state;
    surro_value *members = surro_put_list(description, "members");
    surro_put(description, "ranking", model->ranking);
    surro_put_number(description, "variance_scale", model->variance_scale);
    surro_put_text(description, "summary", "a blend of %zu models", model->count);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        const surro_value *facts = NULL;
        SURRO_TRY(surro_describe(ctx, surro_pool_of(description), part->model, 0, &facts));
        surro_value *own = surro_value_copy(surro_pool_of(description), facts);
        surro_put_number(own, "weight", part->weight);
        surro_append(members, own);
        if (part->weight >= 0.5 && surro_get(facts, "findings"))
            surro_put(description, "findings", surro_get(facts, "findings"));
        if (model->count == 1) describe_member(facts, description);
    }
    return SURRO_OK;
}

static surro_status loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals)
{
    SURRO_SCRATCH(scratch);
    const blend *model = surrogate->base.state;
    const size_t n = surrogate->runs->y.rows;
    double *own = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    memset(residuals, 0, n * sizeof *residuals);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_TRY(surro_loo_residuals(ctx, part->model, output, own));
        for (size_t i = 0; i < n; i++) residuals[i] += part->weight * own[i];
    }
    return SURRO_OK;
}

static surro_status as_expansion(surro_context *ctx, surro_pool *pool,
                                 const surro_surrogate *surrogate, surro_expansion *expansion)
{
    const blend *model = surrogate->base.state;
    if (model->count > 1) return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "a blend is not an expansion");
    return surro_model_expansion(ctx, pool, model->members->model, 0, expansion);
}

static surro_status regression(surro_context *ctx, surro_pool *pool,
                               const surro_surrogate *surrogate, size_t output,
                               surro_regression *found)
{
    const blend *model = surrogate->base.state;
    if (model->count > 1)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "a blend is not a sum of terms");
    return surro_model_regression(ctx, pool, model->members->model, output, found);
}

static surro_status validation(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               size_t folds, uint64_t seed, double *residuals)
{
    (void)output;
    const blend *model = surrogate->base.state;
    if (!model->residuals || folds != FOLDS ||
        seed != surro_get_size(surrogate->base.options, "seed", 0))
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "it was validated on other folds");
    memcpy(residuals, model->residuals, surrogate->runs->y.rows * sizeof *residuals);
    return SURRO_OK;
}

static const surro_model_table table = {
    .size = sizeof table,
    .fit = fit,
    .predict = blend_predict,
    .save = blend_save,
    .load = blend_load,
    .describe = describe,
    .predict_variance = blend_predict_variance,
    .gradient = blend_gradient,
    .loo = loo,
    .expansion = as_expansion,
    .covariance = blend_covariance,
    .sample = sample_gaussian,
    .product_weights = blend_product_weights,
    .product_factors = blend_product_factors,
    .validation = validation,
    .write_c = blend_write_c,
    .variance_facts = blend_variance_facts,
    .validate_groups = blend_validate_groups,
    .predict_noise = blend_predict_noise,
    .from_normal = blend_from_normal,
    .sorts_runs = true,
    .regression = regression,
};

static const surro_option options[] = {
    {"candidates", SURRO_OPTION_SPECS, NULL, "model",
     "the models to compare; warped Kriging, sparse PCEs and PC-Kriging"},
    {"also", SURRO_OPTION_SPECS, NULL, "model",
     "further models to compare, besides the candidates"},
    {"noise", SURRO_OPTION_PER_RUN, NULL, "[0, inf)|estimate",
     "the variance of the outputs' noise, where 0 makes the model pass through the runs; "
     "estimated"},
    {"weights", SURRO_OPTION_CHOICE, "validation", "validation|evidence",
     "from cross-validation; or from the likelihoods of candidates that are 'blm'"},
    {"blend", SURRO_OPTION_BOOLEAN, "true", NULL,
     "averages the best few, where that does better than one"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "auto", "the best of several models by cross-validation, or a blend of them",
     options, .model = &table,
     .examples =
         "[{\"candidates\": [\"pce\", {\"method\": \"kriging\", \"noise\": \"estimate\"}]}]"},
};

SURRO_PLUGIN(methods);
