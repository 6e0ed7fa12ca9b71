/* A model's mean as a sum of products. A constant output is one product, of ones. */
#include "interfaces/instance.h"
#include "model/model.h"

static surro_status check_products(surro_context *ctx, const surro_model *model, size_t output)
{
    SURRO_TRY(check_output(ctx, model, output));
    const surro_model_table *table = table_of(model);
    if (!surrogate_of(model, output) || (table->product_weights && table->product_factors))
        return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "model '%s' is not a sum of products over the inputs",
                      model->spec.method->name);
}

surro_status surro_model_product_weights(surro_context *ctx, surro_pool *pool,
                                         const surro_model *model, size_t output,
                                         surro_matrix *weights)
{
    SURRO_TRY(check_products(ctx, model, output));
    const surro_surrogate *surrogate = surrogate_of(model, output);
    if (surrogate)
        TRY_SLOT(ctx, &model->spec,
                 table_of(model)->product_weights(ctx, pool, surrogate,
                                                  place_in_surrogate(model, output), weights));
    else *weights = surro_matrix_pick(pool, &model->y, NULL, 1, &output, 1);
    return surro_allocated(ctx, pool);
}

surro_status surro_model_product_factors(surro_context *ctx, const surro_model *model,
                                         size_t output, size_t input, const double *x, size_t first,
                                         const surro_matrix *factors)
{
    SURRO_TRY(check_products(ctx, model, output));
    if (input >= model->inputs->count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "there is no input %zu: the model has %zu", input + 1,
                          model->inputs->count);
    const surro_surrogate *surrogate = surrogate_of(model, output);
    size_t k = 0;
    while (k < model->active_inputs.count && model->active[k] != input) k++;
    if (surrogate && k < model->active_inputs.count)
        TRY_SLOT(ctx, &model->spec,
                 table_of(model)->product_factors(ctx, surrogate, place_in_surrogate(model, output),
                                                  k, x, first, factors));
    else surro_matrix_fill(factors, 1);
    return SURRO_OK;
}
