#include "checks/review.h"

#include "base/context.h"

#include <string.h>

surro_status start_review(surro_context *ctx, surro_pool *pool, surro_pool *scratch,
                          const surro_model *model, review *job)
{
    *job = (review){ctx, model, surro_new_list(pool), .x = active_part(scratch, model, &model->x)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(run_classes_of(ctx, model, &job->classes));
    job->columns = job->classes->columns;
    return SURRO_OK;
}

surro_value *warn(const review *job, const char *code, size_t output, const char *format, ...)
{
    surro_pool *pool = surro_pool_of(job->warnings);
    char message[MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    format_message(job->ctx, message, format, arguments);
    va_end(arguments);
    surro_value *warning = surro_new_map(pool);
    surro_put_text(warning, "code", "%s", code);
    surro_put_text(warning, "message", "%s", message);
    if (output != SURRO_ALL_OUTPUTS)
        surro_put_text(warning, "output", "%s", job->model->y.names[output]);
    surro_append(job->warnings, warning);
    return warning;
}

void add_input(surro_value *warning, const char *name)
{
    surro_value *names = (surro_value *)surro_get(warning, "inputs");
    if (!names) names = surro_put_list(warning, "inputs");
    if (names) surro_append(names, surro_new_text(surro_pool_of(names), name));
}

void add_inputs(const review *job, surro_value *warning, const bool *is_marked)
{
    for (size_t k = 0; k < job->x.columns; k++)
        if (is_marked[k]) add_input(warning, job->x.names[k]);
}

const char *inputs_text(const review *job, const bool *is_marked)
{
    listing names = {0};
    for (size_t k = 0; k < job->x.columns; k++)
        if (is_marked[k]) list_item(&names, "'%s'", job->x.names[k]);
    return names.count ? surro_format(surro_pool_of(job->warnings), "%s", listing_text(&names))
                       : NULL;
}

void add_runs(const review *job, surro_value *warning, const size_t *rows, size_t count)
{
    const size_t *lines = job->model->lines;
    double *numbers = surro_doubles(surro_pool_of(job->warnings), count, 1);
    for (size_t i = 0; numbers && i < count; i++) numbers[i] = (double)rows[i] + 1;
    surro_put_numbers(warning, "runs", numbers, count);
    for (size_t i = 0; numbers && lines && i < count; i++) numbers[i] = (double)lines[rows[i]];
    if (lines) surro_put_numbers(warning, "lines", numbers, count);
}

const char *runs_text(const review *job, const size_t *rows, size_t count)
{
    const size_t *lines = job->model->lines;
    listing numbers = {0};
    for (size_t i = 0; i < count; i++)
        list_item(&numbers, "%zu", lines ? lines[rows[i]] : rows[i] + 1);
    const char *noun = lines ? "on line" : surro_is_stochastic(job->model) ? "at point" : "in run";
    const char *text = surro_format(surro_pool_of(job->warnings), "%s%s %s", noun,
                                    count > 1 ? "s" : "", listing_text(&numbers));
    return text ? text : "";
}

static bool names_input(const surro_value *warning, const char *input)
{
    const surro_value *names = surro_get(warning, "inputs");
    for (size_t i = 0; i < surro_count(names); i++)
        if (strcmp(surro_text(surro_item(names, i)), input) == 0) return true;
    return false;
}

bool has_warning(const surro_value *warnings, const char *code, const char *output,
                 const char *input)
{
    for (size_t i = 0; i < surro_count(warnings); i++) {
        const surro_value *warning = surro_item(warnings, i);
        if (surro_is(warning, "code", code) && (!output || surro_is(warning, "output", output)) &&
            (!input || names_input(warning, input)))
            return true;
    }
    return false;
}

void note_each(surro_context *ctx, const surro_value *warnings)
{
    for (size_t i = 0; i < surro_count(warnings); i++) {
        const surro_value *warning = surro_item(warnings, i);
        surro_note_as(ctx, surro_text(surro_get(warning, "code")), "%s",
                      surro_text(surro_get(warning, "message")));
    }
}
