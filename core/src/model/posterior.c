/* Models whose coefficients have a normal law. */
#include "base/stack.h"
#include "interfaces/inputs.h"
#include "interfaces/instance.h"
#include "model/model.h"

#include <surro/plugin/posterior.h>

static surro_status check_method(surro_context *ctx, const surro_model *model)
{
    const surro_posterior_table *table = table_of(model)->posterior;
    if (table && table->size >= sizeof *table && table->summarise && table->covary &&
        table->observe && table->jackknife && table->update)
        return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                      "model '%s' is not a Bayesian linear model: it has no posterior",
                      model->spec.method->name);
}

static surro_status check_posterior(surro_context *ctx, const surro_model *model, size_t output)
{
    SURRO_TRY(check_output(ctx, model, output));
    SURRO_TRY(check_method(ctx, model));
    if (surrogate_of(model, output)) return SURRO_OK;
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, "constant_output",
                         "'%s' is constant: there is no variance to share out",
                         model->y.names[output]);
}

/* Calls a slot of the posterior's table, which `...` completes. */
#define TRY_POSTERIOR(ctx, model, output, slot, ...)                                               \
    SURRO_TRY(check_posterior(ctx, model, output));                                                \
    TRY_SLOT(ctx, &(model)->spec, table_of(model)->posterior->slot(ctx, __VA_ARGS__))

surro_status surro_model_posterior(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   size_t output, surro_posterior *posterior)
{
    TRY_POSTERIOR(ctx, model, output, summarise, surrogate_of(model, output), posterior);
    return surro_model_expansion(ctx, pool, model, output, &posterior->expansion);
}

surro_status surro_posterior_covary(surro_context *ctx, const surro_model *model, size_t output,
                                    const surro_matrix *a)
{
    TRY_POSTERIOR(ctx, model, output, covary, surrogate_of(model, output), a);
    return SURRO_OK;
}

surro_status surro_posterior_jackknife(surro_context *ctx, surro_pool *pool,
                                       const surro_model *model, size_t output, double *variances,
                                       surro_matrix *shifts)
{
    TRY_POSTERIOR(ctx, model, output, jackknife, pool, surrogate_of(model, output), variances,
                  shifts);
    return SURRO_OK;
}

surro_status surro_posterior_observe(surro_context *ctx, const surro_model *model, size_t output,
                                     const surro_matrix *x, const surro_observations *observations)
{
    SURRO_SCRATCH(scratch);
    surro_matrix all;
    SURRO_TRY(pick_inputs(ctx, scratch, model->inputs, x, &all));
    SURRO_TRY(surro_require_finite(ctx, &all, "the points"));
    const surro_matrix active =
        surro_matrix_pick(scratch, &all, NULL, all.rows, model->active, model->active_inputs.count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    TRY_POSTERIOR(ctx, model, output, observe, surrogate_of(model, output), &active, observations);
    return SURRO_OK;
}

static surro_status prepare_update(surro_context *ctx, surro_pool *pool, const surro_model *old,
                                   const surro_matrix *x, const surro_matrix *y,
                                   surro_model **model)
{
    SURRO_SCRATCH(scratch);
    if (y->rows != x->rows || y->columns != old->y.columns)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the new outputs must be %zu by %zu, not %zu by %zu",
                          x->rows, old->y.columns, y->rows, y->columns);
    surro_matrix ordered;
    SURRO_TRY(pick_inputs(ctx, scratch, old->inputs, x, &ordered));
    SURRO_TRY(surro_require_finite(ctx, &ordered, "the new inputs"));
    SURRO_TRY(surro_require_finite(ctx, y, "the new outputs"));
    const surro_matrix all_x = stacked(scratch, &old->x, &ordered);
    const surro_matrix all_y = stacked(scratch, &old->y, y);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_inputs *inputs = NULL;
    SURRO_TRY(copy_inputs(ctx, pool, old->inputs, &inputs));
    SURRO_TRY(
        prepare_model(ctx, pool, old->spec.options, &(surro_runs){inputs, all_x, all_y}, model));
    return keep_record(
        ctx, *model,
        &(surro_run_record){sizeof(surro_run_record), old->failed, .units = old->units});
}

/* Whether cleaning has left the old runs as the first of the new. */
static bool continues(const surro_surrogate *surrogate, const surro_surrogate *old)
{
    return old && old->runs->x.columns == surrogate->runs->x.columns &&
           !old->runs->replicates == !surrogate->runs->replicates;
}

surro_status surro_update(surro_context *ctx, surro_pool *pool, const surro_model *old,
                          const surro_matrix *x, const surro_matrix *y, const surro_model **model)
{
    surro_model *made = NULL;
    SURRO_TRY(check_method(ctx, old));
    SURRO_TRY(prepare_update(ctx, pool, old, x, y, &made));
    const surro_model_table *table = table_of(made);
    for (size_t j = 0; j < made->surrogate_count; j++) {
        surro_surrogate *surrogate = made->surrogates[j];
        if (!surrogate) continue;
        const bool is_continued = continues(surrogate, old->surrogates[j]);
        if (!is_continued)
            surro_note_as(ctx, "refitted",
                          "the model of '%s' is fitted afresh, since the new runs vary what was "
                          "constant or differ at one point",
                          made->y.names[j]);
        TRY_SLOT(ctx, &made->spec,
                 is_continued ? table->posterior->update(ctx, surrogate, old->surrogates[j])
                              : table->fit(ctx, surrogate));
        SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    }
    *model = made;
    return surro_allocated(ctx, pool);
}
