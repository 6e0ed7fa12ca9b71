/* One walk over a kernel's spec lists its hyperparameters, or puts values in their places. */
#include "base/span.h"
#include "interfaces/instance.h"
#include "interfaces/kernel.h"
#include "registry/options.h"

#include <assert.h>
#include <math.h>
#include <string.h>
#include <surro/plugin/hyperparameters.h>

/* How far from its default a hyperparameter is sought, where its range sets no limit. */
#define REACH 30.0

typedef struct walk {
    surro_pool *pool;
    const surro_runs *runs;
    size_t count;
    const double *values;               /* to put in, or NULL */
    const surro_hyperparameter **items; /* to fill, or NULL */
} walk;

/* A number of a tunable option. */
typedef struct place {
    const char *path; /* of the kernel; empty for the outermost */
    const surro_option *option;
    size_t index;
} place;

static double number_or(const surro_value *map, const char *key, double otherwise)
{
    return surro_get(map, key) ? surro_get_number(map, key) : otherwise;
}

static surro_status set_interval(surro_context *ctx, const walk *job, place at,
                                 const surro_value *given, surro_hyperparameter *item)
{
    const surro_value *usual = NULL;
    interval range;
    SURRO_TRY(default_of(ctx, job->pool, at.option, &usual));
    parse_interval(ctx, at.option->range, &range);
    const bool is_distance = is_per_input(at.option) && !(surro_number(usual) > 0);
    const surro_matrix *x = &job->runs->x;
    const span runs = is_distance ? span_of(surro_column(x, at.index), x->rows) : (span){0, 1};
    const double centre = surro_number(usual) > 0 ? surro_number(usual) : runs.high - runs.low;
    const double start = number_or(given, "start", centre);
    const double high = number_or(given, "max",
                                  isfinite(range.high) ? range.high
                                                       : fmax(start, number_or(given, "min", 0)) *
                                                             (is_distance ? 2 : REACH));
    const double low =
        number_or(given, "min", range.low > 0 ? range.low : fmin(start, high) / REACH);
    /* Differences must stay in the range too. */
    item->low = fmax(low, range.low * exp(2 * LOG_STEP));
    item->high = fmin(high, range.high * exp(-2 * LOG_STEP));
    item->start = fmin(fmax(start, item->low), item->high);
    item->needs_scan = is_distance && !surro_get(given, "start");
    if (surro_get(given, "start") && (start < low || start > high))
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' has a start of %g, outside %g to %g",
                          item->name, start, low, high);
    if (item->low > 0 && item->low < item->high) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "'%s' cannot be estimated between %g and %g, which must be positive and rise",
                      item->name, low, high);
}

static surro_status list_hyperparameter(surro_context *ctx, const walk *job, place at,
                                        const surro_value *given)
{
    surro_hyperparameter *item = SURRO_NEW(job->pool, surro_hyperparameter, 1);
    const char *name = surro_format(job->pool, "%s%s", at.path, at.option->name);
    SURRO_TRY(surro_allocated(ctx, job->pool));
    if (is_per_input(at.option))
        name = surro_format(job->pool, "%s[%s]", name, job->runs->inputs->names[at.index]);
    if (at.option->type == SURRO_OPTION_TUNABLE_PER_KERNEL)
        name = surro_format(job->pool, "%s[%zu]", name, at.index + 1);
    SURRO_TRY(surro_allocated(ctx, job->pool));
    *item = (surro_hyperparameter){name, .option = *at.path ? NULL : at.option->name,
                                   .index = at.index};
    job->items[job->count] = item;
    return set_interval(ctx, job, at, given, item);
}

static size_t count_numbers(const walk *job, const surro_method *method, const surro_value *spec,
                            const surro_option *option)
{
    if (is_per_input(option)) return job->runs->x.columns;
    for (const surro_option *list = method->options; list->name; list++)
        if (option->type == SURRO_OPTION_TUNABLE_PER_KERNEL && list->type == SURRO_OPTION_SPECS)
            return surro_count(surro_get(spec, list->name));
    return 1;
}

static surro_status walk_numbers(surro_context *ctx, walk *job, place at, size_t count,
                                 const surro_value **value)
{
    if (!is_estimate(*value) && surro_count(*value) != 1 && surro_count(*value) != count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' needs %zu values, not %zu", at.option->name,
                          count, surro_count(*value));
    double *numbers = surro_doubles(job->pool, count, 1);
    for (at.index = 0; at.index < count; at.index++) {
        const surro_value *given = item_or_all(job->pool, *value, at.index);
        SURRO_TRY(surro_allocated(ctx, job->pool));
        const bool is_unit =
            at.option->type == SURRO_OPTION_TUNABLE_PER_KERNEL && at.index == 0 && given == *value;
        numbers[at.index] = is_estimate(given) ? 1 : surro_number(given);
        if (!is_estimate(given) || is_unit) continue;
        if (job->items) SURRO_TRY(list_hyperparameter(ctx, job, at, given));
        if (job->values) numbers[at.index] = job->values[job->count];
        job->count++;
    }
    *value = at.option->type == SURRO_OPTION_TUNABLE ? surro_new_number(job->pool, *numbers)
                                                     : surro_new_numbers(job->pool, numbers, count);
    return SURRO_OK;
}

static surro_status walk_spec(surro_context *ctx, walk *job, const char *path,
                              const surro_value **spec);

static surro_status walk_inner(surro_context *ctx, walk *job, place at, const surro_value **value)
{
    if (at.option->type == SURRO_OPTION_SPEC)
        return walk_spec(ctx, job, surro_format(job->pool, "%s%s.", at.path, at.option->name),
                         value);
    surro_value *list = surro_new_list(job->pool);
    for (size_t i = 0; i < surro_count(*value); i++) {
        const surro_value *item = surro_item(*value, i);
        const char *path = surro_format(job->pool, "%s%s[%zu].", at.path, at.option->name, i + 1);
        SURRO_TRY(walk_spec(ctx, job, path, &item));
        surro_append(list, item);
    }
    *value = list;
    return SURRO_OK;
}

static surro_status walk_spec(surro_context *ctx, walk *job, const char *path,
                              const surro_value **spec)
{
    const surro_method *method = NULL;
    SURRO_TRY(surro_allocated(ctx, job->pool));
    SURRO_TRY(
        surro_find_method(ctx, SURRO_KERNEL, surro_text(surro_get(*spec, "method")), &method));
    surro_value *made = surro_new_map(job->pool);
    surro_put(made, "method", surro_get(*spec, "method"));
    for (const surro_option *option = method->options; option->name; option++) {
        const surro_value *value = surro_get(*spec, option->name);
        const place at = {path, option, 0};
        if (value && is_tunable(option) && !surro_numbers(value))
            SURRO_TRY(
                walk_numbers(ctx, job, at, count_numbers(job, method, *spec, option), &value));
        if (value && holds_specs(option) && strcmp(option->range, "kernel") == 0)
            SURRO_TRY(walk_inner(ctx, job, at, &value));
        surro_put(made, option->name, value);
    }
    *spec = made;
    return surro_allocated(ctx, job->pool);
}

surro_status surro_find_hyperparameters(surro_context *ctx, surro_pool *pool,
                                        const surro_value *spec, const surro_runs *runs,
                                        const surro_hyperparameters **found)
{
    walk job = {pool, runs};
    SURRO_TRY(walk_spec(ctx, &job, "", &(const surro_value *){spec}));
    job.items = SURRO_NEW(pool, const surro_hyperparameter *, job.count);
    *found = surro_duplicate(pool, &(surro_hyperparameters){spec, runs, job.count, job.items}, 1,
                             sizeof **found);
    if (job.count == 0) return surro_allocated(ctx, pool);
    job.count = 0;
    return walk_spec(ctx, &job, "", &spec);
}

surro_status surro_kernel_at(surro_context *ctx, surro_pool *pool,
                             const surro_hyperparameters *tuned, const double *values,
                             const surro_kernel **kernel)
{
    assert(values || tuned->count == 0);
    SURRO_SCRATCH(scratch);
    const surro_value *spec = tuned->spec;
    SURRO_TRY(walk_spec(ctx, &(walk){scratch, tuned->runs, 0, values}, "", &spec));
    return surro_kernel_new(ctx, pool, spec, kernel);
}

static surro_status differences(surro_context *ctx, const surro_hyperparameters *tuned,
                                const double *values, size_t h, const surro_pairs *pairs,
                                const surro_matrix *weights, double *gradient)
{
    enum { COLUMNS = 64 };
    SURRO_SCRATCH(scratch);
    double *moved = surro_duplicate(scratch, values, tuned->count, sizeof *moved);
    const surro_matrix room = surro_matrix_new(scratch, weights->rows, 2 * (size_t)COLUMNS);
    const surro_kernel *above = NULL, *below = NULL;
    SURRO_TRY(surro_allocated(ctx, scratch));
    moved[h] = values[h] * exp(LOG_STEP);
    SURRO_TRY(surro_kernel_at(ctx, scratch, tuned, moved, &above));
    moved[h] = values[h] * exp(-LOG_STEP);
    SURRO_TRY(surro_kernel_at(ctx, scratch, tuned, moved, &below));
    *gradient = 0;
    for (size_t first = 0; first < weights->columns; first += COLUMNS) {
        const size_t count =
            weights->columns - first < COLUMNS ? weights->columns - first : COLUMNS;
        const surro_pairs part = {pairs->a, surro_rows_view(&pairs->b, first, count),
                                  pairs->lengths, pairs->inputs};
        const surro_matrix a = surro_columns_view(&room, 0, count),
                           b = surro_columns_view(&room, count, count);
        const surro_matrix by = surro_columns_view(weights, first, count);
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(surro_correlate(ctx, above, &part, &a));
        SURRO_TRY(surro_correlate(ctx, below, &part, &b));
        *gradient += weighted_difference(&by, &a, &b) / (2 * LOG_STEP);
    }
    return SURRO_OK;
}

surro_status surro_hyperparameter_gradient(surro_context *ctx, const surro_hyperparameters *tuned,
                                           const double *values, const surro_pairs *pairs,
                                           const surro_matrix *r, const surro_matrix *weights,
                                           double *gradient)
{
    assert(fits_pairs(r, pairs) && fits_pairs(weights, pairs));
    SURRO_SCRATCH(scratch);
    const surro_kernel *kernel = NULL;
    SURRO_TRY(surro_kernel_at(ctx, scratch, tuned, values, &kernel));
    const surro_kernel_table *table = kernel->base.method->kernel;
    for (size_t h = 0; h < tuned->count; h++) {
        const surro_hyperparameter *item = tuned->items[h];
        if (item->option && table->option_gradient)
            TRY_SLOT(ctx, &kernel->base,
                     table->option_gradient(ctx, kernel, pairs, r, weights, item->option,
                                            item->index, &gradient[h]));
        else SURRO_TRY(differences(ctx, tuned, values, h, pairs, weights, &gradient[h]));
    }
    return SURRO_OK;
}
