/* Keeps options that have a number for each run or input in step with the runs and inputs left. */
#include "model/model.h"
#include "registry/options.h"

typedef struct restriction {
    surro_pool *pool;
    const surro_model *model;
    const subset *part;
    bool has_per_run;
} restriction;

static surro_status restrict_options(surro_context *ctx, restriction *job, surro_kind kind,
                                     const surro_value *given, const surro_value **restricted);

static surro_status pick_numbers(surro_context *ctx, surro_pool *pool, const size_t *picks,
                                 size_t count, const surro_value **value)
{
    double *picked = surro_doubles(pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < count; i++)
        picked[i] = surro_numbers(*value)[surro_count(*value) == 1 ? 0 : picks[i]];
    *value = surro_new_numbers(pool, picked, count);
    return SURRO_OK;
}

static surro_status restrict_per_run(surro_context *ctx, restriction *job,
                                     const surro_value **value)
{
    if (surro_type_of(*value) != SURRO_NUMBERS) return SURRO_OK;
    if (surro_count(*value) != job->model->x.rows)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu values for %zu runs", surro_count(*value),
                          job->model->x.rows);
    job->has_per_run = true;
    if (!job->part->rows) return SURRO_OK;
    return pick_numbers(ctx, job->pool, job->part->rows, job->part->row_count, value);
}

/* An array if every item is a number, which those of a tunable option need not be. */
static const surro_value *packed(surro_pool *pool, const surro_value *list)
{
    double *numbers = surro_doubles(pool, surro_count(list), 1);
    for (size_t i = 0; numbers && i < surro_count(list); i++) {
        if (surro_type_of(surro_item(list, i)) != SURRO_NUMBER) return list;
        numbers[i] = surro_number(surro_item(list, i));
    }
    return numbers ? surro_new_numbers(pool, numbers, surro_count(list)) : NULL;
}

/* An input that is not named gets the option's default, if that is one number. */
static surro_status numbers_by_name(surro_context *ctx, const restriction *job,
                                    const surro_option *option, const surro_value **value)
{
    const surro_value *usual = NULL;
    SURRO_TRY(default_of(ctx, job->pool, option, &usual));
    const surro_inputs *all = job->model->inputs, *active = &job->model->active_inputs;
    surro_value *list = surro_new_list(job->pool);
    for (size_t i = 0, k = 0; i < surro_count(*value); i++)
        SURRO_TRY(surro_find_name(ctx, "input", surro_key(*value, i), all->names, all->count, &k));
    for (size_t k = 0; k < active->count; k++) {
        const surro_value *given = surro_get(*value, active->names[k]);
        if (!given && surro_type_of(usual) != SURRO_NUMBER)
            return SURRO_FAIL(ctx, SURRO_INVALID, "no value for the input '%s'", active->names[k]);
        surro_append(list, given ? given : usual);
    }
    *value = packed(job->pool, list);
    return SURRO_OK;
}

static surro_status restrict_per_input(surro_context *ctx, const restriction *job,
                                       const surro_option *option, const surro_value **value)
{
    const surro_model *model = job->model;
    if (!job->part->active_only || surro_text(*value) || is_estimate(*value)) return SURRO_OK;
    if (surro_type_of(*value) == SURRO_MAP) return numbers_by_name(ctx, job, option, value);
    const bool is_for_all = surro_type_of(*value) != SURRO_NUMBERS && surro_count(*value) == 1;
    if (!is_for_all && surro_count(*value) != model->inputs->count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu values for %zu inputs", surro_count(*value),
                          model->inputs->count);
    surro_value *list = surro_new_list(job->pool);
    for (size_t k = 0; k < model->active_inputs.count; k++)
        surro_append(list, item_or_all(job->pool, *value, model->active[k]));
    *value = packed(job->pool, list);
    return SURRO_OK;
}

/* Appends the input's position among those that vary, if it does. */
static surro_status append_input(surro_context *ctx, const surro_model *model,
                                 const surro_value *input, surro_value *positions)
{
    const surro_inputs *all = model->inputs;
    size_t k = 0;
    if (surro_text(input))
        SURRO_TRY(surro_find_name(ctx, "input", surro_text(input), all->names, all->count, &k));
    else if (surro_number(input) <= (double)all->count) k = (size_t)surro_number(input) - 1;
    else
        return SURRO_FAIL(ctx, SURRO_INVALID, "there is no input %g of %zu", surro_number(input),
                          all->count);
    for (size_t i = 0; i < model->active_inputs.count; i++)
        if (model->active[i] == k)
            surro_append(positions, surro_new_number(surro_pool_of(positions), (double)i + 1));
    return SURRO_OK;
}

static surro_status restrict_input_sets(surro_context *ctx, const restriction *job,
                                        const surro_value **value)
{
    if (!job->part->active_only) return SURRO_OK;
    surro_value *sets = surro_new_list(job->pool);
    for (size_t i = 0; i < surro_count(*value); i++) {
        const surro_value *set = item_or_all(job->pool, *value, i);
        surro_value *positions = surro_new_list(job->pool);
        for (size_t j = 0; j < (surro_text(set) ? 1 : surro_count(set)); j++) {
            const surro_value *input = item_or_all(job->pool, set, j);
            SURRO_TRY(surro_allocated(ctx, job->pool));
            SURRO_TRY(append_input(ctx, job->model, input, positions));
        }
        surro_append(sets, packed(job->pool, positions));
    }
    *value = sets;
    return SURRO_OK;
}

/* Only the model that the user fits has all the columns. */
static surro_status check_columns(surro_context *ctx, const restriction *job,
                                  const surro_value *value)
{
    const surro_matrix *x = &job->model->x, *y = &job->model->y;
    if (!job->part->checks_columns) return SURRO_OK;
    const char **names = SURRO_NEW(job->pool, const char *, x->columns + y->columns);
    SURRO_TRY(surro_allocated(ctx, job->pool));
    for (size_t k = 0; k < x->columns + y->columns; k++)
        names[k] = k < x->columns ? x->names[k] : y->names[k - x->columns];
    for (size_t i = 0, k = 0; i < surro_count(value); i++)
        SURRO_TRY(surro_find_name(ctx, "column", surro_key(value, i), names,
                                  x->columns + y->columns, &k));
    return SURRO_OK;
}

static surro_status restrict_option(surro_context *ctx, restriction *job,
                                    const surro_option *option, const surro_value **value)
{
    if (option->type == SURRO_OPTION_PER_RUN) return restrict_per_run(ctx, job, value);
    if (is_per_input(option)) return restrict_per_input(ctx, job, option, value);
    if (option->type == SURRO_OPTION_INPUT_SETS) return restrict_input_sets(ctx, job, value);
    if (option->type == SURRO_OPTION_BY_COLUMN) return check_columns(ctx, job, *value);
    if (!holds_specs(option)) return SURRO_OK;
    surro_kind kind = SURRO_MODEL;
    SURRO_TRY(surro_find_kind(ctx, option->range, &kind));
    if (option->type == SURRO_OPTION_SPEC) return restrict_options(ctx, job, kind, *value, value);
    surro_value *list = surro_new_list(job->pool);
    for (size_t i = 0; i < surro_count(*value); i++) {
        const surro_value *item = NULL;
        SURRO_TRY(restrict_options(ctx, job, kind, surro_item(*value, i), &item));
        surro_append(list, item);
    }
    *value = list;
    return SURRO_OK;
}

static surro_status restrict_options(surro_context *ctx, restriction *job, surro_kind kind,
                                     const surro_value *given, const surro_value **restricted)
{
    const surro_method *method = NULL;
    SURRO_TRY(surro_find_method(ctx, kind, surro_text(surro_get(given, "method")), &method));
    surro_value *options = surro_new_map(job->pool);
    surro_put(options, "method", surro_get(given, "method"));
    for (const surro_option *option = method->options; option->name; option++) {
        const surro_value *value = surro_get(given, option->name);
        if (value)
            SURRO_TRY_AT(ctx, restrict_option(ctx, job, option, &value), "'%s'", option->name);
        surro_put(options, option->name, value);
    }
    *restricted = options;
    return surro_allocated(ctx, job->pool);
}

surro_status restrict_spec(surro_context *ctx, surro_pool *pool, const surro_model *model,
                           const subset *part, const surro_value **spec, bool *has_per_run)
{
    restriction job = {pool, model, part, false};
    SURRO_TRY_AT(ctx, restrict_options(ctx, &job, SURRO_MODEL, model->spec.options, spec),
                 "model '%s'", model->spec.method->name);
    if (has_per_run) *has_per_run = job.has_per_run;
    return SURRO_OK;
}
