/* All the warnings of a model. Those of the runs hold for every output that they do not name. */
#include "checks/review.h"
#include "model/findings.h"

/* Runs times outputs that cross-validate within seconds. */
enum { MOST_QUICK_VALUES = 5000 };

static surro_status find_of_runs(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                 size_t output, const void **found)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    review job;
    SURRO_TRY(start_review(ctx, pool, scratch, model, &job));
    SURRO_TRY(check_suspects(&job));
    SURRO_TRY(check_assumptions(&job));
    *found = job.warnings;
    return check_layout(&job);
}

static surro_status find_of_output(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                   size_t output, const void **found)
{
    const surro_value *earlier = NULL;
    review job = {ctx, model, surro_new_list(pool)};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(find_once(ctx, model, RUN_WARNINGS, 0, find_of_runs, &earlier));
    *found = job.warnings;
    return check_accuracy(&job, output, earlier);
}

static surro_status add_of_output(surro_context *ctx, const surro_model *model, size_t output,
                                  surro_value *all)
{
    const surro_value *own = NULL;
    SURRO_TRY(find_once(ctx, model, OUTPUT_WARNINGS, output, find_of_output, &own));
    for (size_t i = 0; i < surro_count(own); i++)
        surro_append(all, surro_value_copy(surro_pool_of(all), surro_item(own, i)));
    return SURRO_OK;
}

surro_status surro_warnings(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_value **warnings)
{
    const surro_value *of_runs = NULL;
    surro_value *all = surro_new_list(pool);
    *warnings = all;
    SURRO_TRY(surro_allocated(ctx, pool));
    if (output != SURRO_ALL_OUTPUTS) SURRO_TRY(check_output(ctx, model, output));
    if (model->is_inner) return SURRO_OK;
    const bool is_whole = output == SURRO_ALL_OUTPUTS || surro_is_stochastic(model);
    SURRO_TRY(find_once(ctx, model, RUN_WARNINGS, 0, find_of_runs, &of_runs));
    for (size_t i = 0; i < surro_count(of_runs); i++) {
        const surro_value *warning = surro_item(of_runs, i);
        if (is_whole || !surro_get(warning, "output") ||
            surro_is(warning, "output", model->y.names[output]))
            surro_append(all, surro_value_copy(pool, warning));
    }
    if (surro_is_stochastic(model)) SURRO_TRY(add_of_output(ctx, model, SURRO_ALL_OUTPUTS, all));
    for (size_t j = 0; j < model->y.columns && !surro_is_stochastic(model); j++)
        if (is_whole || j == output) SURRO_TRY(add_of_output(ctx, model, j, all));
    return surro_allocated(ctx, pool);
}

bool surro_has_quick_warnings(const surro_model *model)
{
    if (surro_is_stochastic(model))
        return known_finding(model, HELD_OUT, SURRO_ALL_OUTPUTS) ||
               model->y.rows * model->y.columns <= MOST_QUICK_VALUES;
    bool is_validated = true;
    for (size_t j = 0; j < model->y.columns; j++)
        is_validated &= !output_varies(model, j) || known_finding(model, HELD_OUT, j) ||
                        table_of(model)->validation;
    return is_validated ||
           (!model->is_serial && model->y.rows * model->y.columns <= MOST_QUICK_VALUES);
}
