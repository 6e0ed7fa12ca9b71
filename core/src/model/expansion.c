/* A model as a sum of terms, in all its inputs. */
#include "interfaces/instance.h"
#include "model/model.h"

static surro_status constant_expansion(surro_context *ctx, surro_pool *pool, double value,
                                       surro_expansion *expansion)
{
    expansion->terms =
        (surro_terms){1, SURRO_NEW(pool, size_t, 2), SURRO_NEW(pool, surro_factor, 0)};
    expansion->coefficients = surro_matrix_new(pool, 1, 1);
    surro_matrix_fill(&expansion->coefficients, value);
    return surro_allocated(ctx, pool);
}

/* A surrogate numbers only the inputs that vary. */
static surro_status renumber_inputs(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    surro_terms *terms)
{
    const size_t count = terms->start[terms->count];
    terms->factors = surro_duplicate(pool, terms->factors, count, sizeof *terms->factors);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t f = 0; f < count; f++)
        terms->factors[f].input = (uint32_t)model->active[terms->factors[f].input];
    return SURRO_OK;
}

surro_status surro_model_expansion(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   size_t output, surro_expansion *expansion)
{
    SURRO_TRY(check_output(ctx, model, output));
    const surro_surrogate *surrogate = surrogate_of(model, output);
    if (!surrogate)
        return constant_expansion(ctx, pool, surro_column(&model->y, output)[0], expansion);
    if (!table_of(model)->expansion)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "model '%s' is not an orthonormal expansion",
                          model->spec.method->name);
    TRY_SLOT(ctx, &model->spec, table_of(model)->expansion(ctx, pool, surrogate, expansion));
    expansion->coefficients =
        surro_columns_view(&expansion->coefficients, place_in_surrogate(model, output), 1);
    return renumber_inputs(ctx, pool, model, &expansion->terms);
}

surro_status surro_model_regression(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                    size_t output, surro_regression *regression)
{
    SURRO_TRY(check_output(ctx, model, output));
    const surro_surrogate *surrogate = surrogate_of(model, output);
    const surro_basis **bases = SURRO_NEW(pool, const surro_basis *, model->inputs->count);
    *regression = (surro_regression){.bases = bases};
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!surrogate)
        return constant_expansion(ctx, pool, surro_column(&model->y, output)[0], &regression->sum);
    if (!table_of(model)->regression)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "model '%s' is not a sum of terms",
                          model->spec.method->name);
    TRY_SLOT(ctx, &model->spec,
             table_of(model)->regression(ctx, pool, surrogate, place_in_surrogate(model, output),
                                         regression));
    for (size_t k = 0; regression->bases && k < model->active_inputs.count; k++)
        bases[model->active[k]] = regression->bases[k];
    regression->bases = bases;
    return renumber_inputs(ctx, pool, model, &regression->sum.terms);
}
