/* Saving, loading and describing a Kriging model. The file has all that the means need. The
 * factors for variances would be n^2 numbers, so loading computes them again. */
#include "polynomials/terms.h"
#include "setup.h"

#include <float.h>
#include <string.h>

surro_status kriging_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    const kriging *model = surrogate->base.state;
    const process *gp = &model->gp;
    surro_put_numbers(state, "lengths", gp->at.lengths, kernel_parameters(&gp->data));
    if (model->logs) surro_put(state, "log_inputs", surro_new_boolean(surro_pool_of(state), true));
    surro_put_number(state, "nugget", gp->at.nugget);
    surro_put_number(state, "jitter", gp->jitter);
    surro_put_number(state, "variance", model->variance);
    surro_put_numbers(state, "coefficients", model->coefficients, model->width);
    surro_put_numbers(state, "weights", model->weights, gp->q.rows);
    surro_value *trend = surro_put_map(state, "trend");
    SURRO_TRY(surro_allocated(ctx, surro_pool_of(state)));
    return surro_trend_save(ctx, model->trend, model->width, trend);
}

static surro_status read_copy(surro_context *ctx, surro_pool *pool, const surro_value *state,
                              const char *key, size_t count, double **copy)
{
    const double *numbers = NULL;
    if (count > 0) SURRO_TRY(surro_read_numbers(ctx, state, key, count, &numbers));
    *copy = surro_duplicate(pool, numbers, count, sizeof **copy);
    return surro_allocated(ctx, pool);
}

static surro_status read_parameters(surro_context *ctx, surro_pool *pool, const surro_value *state,
                                    size_t d, process_parameters *at)
{
    SURRO_TRY(read_copy(ctx, pool, state, "lengths", d, &at->lengths));
    for (size_t k = 0; k < d; k++)
        if (!(at->lengths[k] > 0))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'lengths' must be positive");
    return surro_read_number(ctx, state, "nugget", 0, DBL_MAX, &at->nugget);
}

surro_status kriging_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *trend = surro_get(state, "trend");
    const size_t width = surro_count(surro_get(state, "coefficients"));
    if (!trend) return SURRO_FAIL(ctx, SURRO_INVALID, "'trend' is missing");
    kriging_setup setup;
    process_parameters at;
    double jitter = 0;
    SURRO_TRY(set_up_kriging(ctx, surrogate, state, width, &setup));
    kriging *model = setup.model;
    if (width > model->trend->count || (width == 0 && model->trend->count > 0))
        return SURRO_FAIL(ctx, SURRO_INVALID, "'coefficients' do not match the trend");
    SURRO_TRY(read_parameters(ctx, pool, state, kernel_parameters(&setup.data), &at));
    SURRO_TRY(surro_read_number(ctx, state, "jitter", 1e-20, 1, &jitter));
    SURRO_TRY(surro_read_number(ctx, state, "variance", 0, DBL_MAX, &model->variance));
    SURRO_TRY(read_copy(ctx, pool, state, "coefficients", width, &model->coefficients));
    SURRO_TRY(read_copy(ctx, pool, state, "weights", setup.data.x.rows, &model->weights));
    SURRO_TRY(condition_kriging(ctx, surrogate, &setup, setup.data.f.columns, &at, jitter));
    model->width = width;
    return SURRO_OK;
}

static void describe_lengths(const surro_surrogate *surrogate, surro_value *description)
{
    const kriging *model = surrogate->base.state;
    const surro_matrix *x = &model->gp.data.x;
    surro_value *lengths = surro_put_map(description, "lengths");
    surro_value *shortest = surro_put_list(description, "at_shortest_length");
    surro_value *logs = model->logs ? surro_put_list(description, "log_inputs") : NULL;
    for (size_t k = 0; k < x->columns; k++) {
        const char *name = surrogate->runs->inputs->names[model->inputs[k]];
        const double length = model->gp.at.lengths[k];
        surro_put_number(lengths, name, length);
        if (log_of(model, model->inputs[k]))
            surro_append(logs, surro_new_text(surro_pool_of(description), name));
        if (length < 1.01 * SHORTEST_LENGTH * spread_of(model, k))
            surro_append(shortest, surro_new_text(surro_pool_of(description), name));
    }
}

static void describe_hyperparameters(const process *gp, surro_value *description)
{
    const surro_hyperparameters *tuned = gp->data.tuned;
    surro_value *values = tuned->count ? surro_put_map(description, "hyperparameters") : NULL;
    for (size_t h = 0; h < tuned->count; h++)
        surro_put_number(values, tuned->items[h]->name, gp->at.lengths[gp->data.x.columns + h]);
}

static void describe_dropped(const surro_surrogate *surrogate, surro_value *description)
{
    const kriging *model = surrogate->base.state;
    const surro_inputs *inputs = surrogate->runs->inputs;
    const size_t kept = model->gp.data.x.columns;
    if (kept == inputs->count) return;
    surro_value *dropped = surro_put_list(description, "dropped");
    for (size_t k = 0; k < inputs->count; k++)
        if (place_in_process(model, k) == kept)
            surro_append(dropped, surro_new_text(surro_pool_of(description), inputs->names[k]));
    surro_put_text(description, "summary", "%s, in %zu of %zu inputs",
                   surro_text(surro_get(description, "summary")), kept, inputs->count);
}

/* "additive matern 2.5": the names and numbers in a spec. The usual form goes without saying. */
static const char *spec_in_words(surro_pool *pool, const surro_value *spec)
{
    const char *words = surro_text(surro_get(spec, "method"));
    for (size_t i = 1; words && i < surro_count(spec); i++) {
        const surro_value *option = surro_item(spec, i);
        const char *word =
            surro_type_of(option) == SURRO_MAP ? spec_in_words(pool, option) : surro_text(option);
        for (size_t j = 0; surro_get(surro_item(option, j), "method") && !surro_key(option, j);
             j++) {
            const char *part = spec_in_words(pool, surro_item(option, j));
            if (part)
                word = surro_format(pool, "%s%s %s", word ? word : "", word ? " and" : "of", part);
        }
        if (surro_type_of(option) == SURRO_NUMBER)
            word = surro_format(pool, "%g", surro_number(option));
        if (word && strcmp(word, "product") != 0) words = surro_format(pool, "%s %s", words, word);
        if (surro_type_of(option) == SURRO_LIST) break; /* the rest is about its kernels */
    }
    return words;
}

surro_status kriging_describe(surro_context *ctx, const surro_surrogate *surrogate,
                              surro_value *description)
{
    (void)ctx;
    const kriging *model = surrogate->base.state;
    const process *gp = &model->gp;
    const surro_value *kernel = gp->kernel->base.options;
    surro_put_text(description, "summary", "a %s trend", model->trend->base.method->name);
    surro_trend_describe(model->trend, model->width, description);
    const char *words = spec_in_words(surro_pool_of(description), kernel);
    const bool estimates_noise =
        gp->data.noise && surro_text(surro_get(surrogate->base.options, "noise"));
    surro_put_text(description, "summary", "%s kernel%s and %s", words ? words : "",
                   estimates_noise ? ", noise" : "", surro_text(surro_get(description, "summary")));
    describe_dropped(surrogate, description);
    if (model->points.count < model->points.x.rows)
        surro_put_text(description, "summary", "%s, on %zu of %zu points",
                       surro_text(surro_get(description, "summary")), model->points.count,
                       model->points.x.rows);
    describe_lengths(surrogate, description);
    describe_hyperparameters(gp, description);
    surro_put(description, "kernel", surro_value_copy(surro_pool_of(description), kernel));
    surro_put_text(description, "trend", "%s", model->trend->base.method->name);
    surro_put_number(description, "variance", model->variance);
    surro_put_number(description, "jitter", gp->jitter);
    if (estimates_noise) surro_put_number(description, "noise", model->variance * gp->at.nugget);
    if (model->prefix_errors)
        surro_put_numbers(description, "loo_by_terms", model->prefix_errors, model->prefix_count);
    return SURRO_OK;
}

surro_status kriging_regression(surro_context *ctx, surro_pool *pool,
                                const surro_surrogate *surrogate, size_t output,
                                surro_regression *regression)
{
    (void)output;
    const kriging *model = surrogate->base.state;
    const surro_trend *trend = model->trend;
    surro_expansion *sum = &regression->sum;
    if (model->width && !trend->base.method->trend->terms)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "the columns of trend '%s' are not terms",
                          trend->base.method->name);
    *regression = (surro_regression){
        {terms_new(pool, 1, 0), surro_matrix_new(pool, model->width ? model->width : 1, 1)},
        .is_trend = true};
    SURRO_TRY(surro_allocated(ctx, pool));
    if (model->width) trend->base.method->trend->terms(trend, &sum->terms, &regression->bases);
    sum->terms.count = sum->coefficients.rows;
    memcpy(sum->coefficients.values, model->coefficients, model->width * sizeof(double));
    sum->coefficients.values[0] += trend->offset;
    return SURRO_OK;
}
