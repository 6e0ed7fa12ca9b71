/* Checks and cleans the runs, once for every method. A model file holds the runs as given and is
 * cleaned again on loading, so these rules are part of its format. */
#include "base/context.h"
#include "base/names.h"
#include "base/text.h"
#include "interfaces/inputs.h"
#include "model/findings.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>
#include <surro/plugin/distribution.h>

/* Squares of spreads, and of lengths hundreds of times as large, must stay within doubles. */
#define WIDEST_SPREAD 1e140

enum { MOST_RUNS = 10000000, MOST_INPUTS = 2000 };

static surro_status check_size(surro_context *ctx, const surro_inputs *inputs,
                               const surro_matrix *x)
{
    if (inputs->count > MOST_INPUTS)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "%zu inputs are more than the limit of %d; screen them first, or name "
                          "the columns that are outputs",
                          inputs->count, MOST_INPUTS);
    if (x->rows <= MOST_RUNS) return SURRO_OK;
    return SURRO_FAIL(
        ctx, SURRO_INVALID,
        "%zu runs are more than the limit of %d; fit a part, and validate on the rest", x->rows,
        MOST_RUNS);
}

static surro_status check_spreads(surro_context *ctx, const surro_matrix *m)
{
    for (size_t j = 0; j < m->columns; j++) {
        const double spread = surro_deviation(surro_column(m, j), m->rows);
        const bool fine = spread < WIDEST_SPREAD && spread > 1 / WIDEST_SPREAD;
        if (!fine && varies(surro_column(m, j), m->rows))
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "the values of '%s' are too %s to square; change its unit",
                              m->names[j], spread < 1 ? "small" : "large");
    }
    return SURRO_OK;
}

static surro_status name_outputs(surro_context *ctx, surro_model *model)
{
    static const char *const one_output[] = {"y"};
    surro_matrix *y = &model->y;
    if (!y->names)
        y->names = y->columns == 1 ? one_output : numbered_names(model->spec.pool, "y", y->columns);
    SURRO_TRY(surro_allocated(ctx, model->spec.pool));
    const char *repeated = repeated_name(y->names, y->columns);
    if (repeated) return SURRO_FAIL(ctx, SURRO_INVALID, "two outputs are named '%s'", repeated);
    for (size_t j = 0; j < y->columns; j++)
        if (!is_utf8(y->names[j], strlen(y->names[j])))
            return SURRO_FAIL(ctx, SURRO_INVALID, "the name of output %zu is not UTF-8", j + 1);
    return SURRO_OK;
}

static surro_status copy_runs(surro_context *ctx, surro_model *model, const surro_matrix *x,
                              const surro_matrix *y)
{
    surro_pool *pool = model->spec.pool;
    if (x->rows != y->rows || y->columns == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "there are %zu rows of inputs but %zu of outputs",
                          x->rows, y->columns ? y->rows : 0);
    SURRO_TRY(pick_inputs(ctx, pool, model->inputs, x, &model->x));
    model->x.names = model->inputs->names;
    model->failed = surro_rows_view(&model->x, 0, 0);
    model->y = surro_matrix_copy(pool, y);
    SURRO_TRY(name_outputs(ctx, model));
    SURRO_TRY(surro_require_finite(ctx, &model->x, "the inputs"));
    SURRO_TRY(surro_require_finite(ctx, &model->y, "the outputs"));
    SURRO_TRY(check_spreads(ctx, &model->x));
    return check_spreads(ctx, &model->y);
}

static surro_status find_active_inputs(surro_context *ctx, surro_model *model)
{
    surro_pool *pool = model->spec.pool;
    const surro_inputs *inputs = model->inputs;
    const char **names = SURRO_NEW(pool, const char *, inputs->count);
    const surro_distribution **laws = SURRO_NEW(pool, const surro_distribution *, inputs->count);
    model->active = SURRO_NEW(pool, size_t, inputs->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    size_t count = 0;
    for (size_t k = 0; k < inputs->count; k++) {
        if (!varies(surro_column(&model->x, k), model->x.rows)) continue;
        if (inputs->laws[k]->sd == 0)
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "input '%s' varies in the runs, but not by its law",
                              inputs->names[k]);
        names[count] = inputs->names[k];
        laws[count] = inputs->laws[k];
        model->active[count++] = k;
    }
    model->active_inputs = (surro_inputs){count, names, laws};
    return SURRO_OK;
}

static int compare_points(const surro_matrix *x, size_t a, size_t b)
{
    for (size_t k = 0; k < x->columns; k++) {
        const double *column = surro_column(x, k);
        if (column[a] != column[b]) return column[a] < column[b] ? -1 : 1;
    }
    return 0;
}

static int by_point_then_outputs(const void *a, const void *b, void *data)
{
    const surro_model *model = data;
    const size_t row_a = *(const size_t *)a, row_b = *(const size_t *)b;
    int order = compare_points(&model->x, row_a, row_b);
    if (!order) order = compare_points(&model->y, row_a, row_b);
    return order ? order : (row_a > row_b) - (row_a < row_b);
}

/* Numbers the points by where they first appear. Check with surro_allocated. */
static surro_replicates replicates_of(surro_pool *pool, const size_t *labels, const size_t *rows,
                                      size_t n)
{
    size_t *point_of = SURRO_NEW(pool, size_t, n), *first_runs = SURRO_NEW(pool, size_t, n),
           *counts = SURRO_NEW(pool, size_t, n), count = 0;
    SURRO_SCRATCH(scratch);
    size_t *numbers = SURRO_NEW(scratch, size_t, n); /* of each label's point, from 1 */
    if (!numbers) pool->refused = scratch->refused;
    for (size_t i = 0; !pool->refused && numbers && i < n; i++) {
        size_t *number = &numbers[labels[rows ? rows[i] : i]];
        if (!*number) first_runs[count] = i, *number = ++count;
        counts[point_of[i] = *number - 1]++;
    }
    return (surro_replicates){count, point_of, first_runs, counts};
}

static surro_status find_points(surro_context *ctx, surro_model *model, bool sorts)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = model->spec.pool;
    const size_t n = model->x.rows;
    size_t *sorted = SURRO_NEW(sorts ? pool : scratch, size_t, n),
           *labels = SURRO_NEW(scratch, size_t, n);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < n; i++) sorted[i] = i;
    qsort_r(sorted, n, sizeof *sorted, by_point_then_outputs, model);
    for (size_t i = 1; i < n; i++)
        labels[sorted[i]] =
            labels[sorted[i - 1]] + (compare_points(&model->x, sorted[i - 1], sorted[i]) != 0);
    model->points = replicates_of(pool, labels, NULL, n);
    model->order = sorts ? sorted : NULL;
    SURRO_TRY(surro_allocated(ctx, pool));
    const size_t count = model->points.point_count;
    if (count >= FEWEST_POINTS) return SURRO_OK;
    return SURRO_FAIL_AS(ctx, SURRO_INVALID, "too_few_runs",
                         "too few runs: %zu distinct point%s, and a fit needs %d", count,
                         count == 1 ? "" : "s", FEWEST_POINTS);
}

static bool repeats_agree(const surro_replicates *points, const surro_matrix *y)
{
    for (size_t j = 0; j < y->columns; j++)
        for (size_t i = 0; i < y->rows; i++)
            if (surro_column(y, j)[i] !=
                surro_column(y, j)[points->first_runs[points->point_of[i]]])
                return false;
    return true;
}

/* The rows that surrogates get: all of them, or the first at each point. */
typedef struct row_choice {
    const size_t *rows, *run_of; /* both NULL for all the rows as they are */
    size_t count;
    const surro_replicates *replicates;
} row_choice;

static surro_status choose_rows(surro_context *ctx, const surro_model *model, row_choice *all,
                                row_choice *merged)
{
    surro_pool *pool = model->spec.pool;
    const size_t n = model->x.rows, count = model->points.point_count, *order = model->order;
    *all = (row_choice){NULL, NULL, n, count < n ? &model->points : NULL};
    *merged = (row_choice){model->points.first_runs, model->points.point_of, count};
    if (!order) return SURRO_OK;
    const surro_replicates found = replicates_of(pool, model->points.point_of, order, n),
                           *points = surro_duplicate(pool, &found, 1, sizeof found);
    size_t *ranks = SURRO_NEW(pool, size_t, n), *point_of = SURRO_NEW(pool, size_t, n),
           *firsts = SURRO_NEW(pool, size_t, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < n; i++) ranks[order[i]] = i, point_of[order[i]] = points->point_of[i];
    for (size_t p = 0; p < count; p++) firsts[p] = order[points->first_runs[p]];
    *all = (row_choice){order, ranks, n, count < n ? points : NULL};
    *merged = (row_choice){firsts, point_of, count};
    return SURRO_OK;
}

static surro_runs *clean_runs(surro_pool *pool, const surro_model *model, const surro_matrix *y,
                              const row_choice *choice)
{
    const surro_runs runs = {
        .inputs = &model->active_inputs,
        .x = surro_matrix_pick(pool, &model->x, choice->rows, choice->count, model->active,
                               model->active_inputs.count),
        .y = surro_matrix_pick(pool, y, choice->rows, choice->count, NULL, y->columns),
        .replicates = choice->replicates,
        .memo = model->memo};
    return surro_duplicate(pool, &runs, 1, sizeof runs);
}

/* Repeated points are merged only if all of them agree: in noisy data, a tie is a real run. */
static surro_status make_surrogates(surro_context *ctx, surro_model *model)
{
    surro_pool *pool = model->spec.pool;
    const surro_value *options = NULL;
    bool has_per_run = false;
    row_choice all, merged;
    SURRO_TRY(choose_rows(ctx, model, &all, &merged));
    SURRO_TRY(restrict_spec(ctx, pool, model, &(subset){all.rows, all.count, true}, &options,
                            &has_per_run));
    const bool joint = table_of(model)->joint;
    model->surrogate_count = joint ? 1 : model->y.columns;
    model->surrogates = SURRO_NEW(pool, surro_surrogate *, model->surrogate_count);
    model->run_of = SURRO_NEW(pool, const size_t *, model->surrogate_count);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t j = 0; j < model->surrogate_count; j++) {
        if (!joint && !output_varies(model, j)) continue;
        const surro_matrix y = joint ? model->y : surro_columns_view(&model->y, j, 1);
        const row_choice *choice =
            !has_per_run && repeats_agree(&model->points, &y) ? &merged : &all;
        const surro_surrogate surrogate = {
            .base = {model->spec.method, options, surro_pool_child(pool), NULL},
            .runs = clean_runs(pool, model, &y, choice)};
        model->surrogates[j] = surro_duplicate(pool, &surrogate, 1, sizeof surrogate);
        model->run_of[j] = choice->run_of;
    }
    return surro_allocated(ctx, pool);
}

/* What was saved says whether its runs were sorted; else the method does. */
static surro_status prepare(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                            const surro_value *saved, const surro_runs *given, surro_model **model)
{
    const surro_matrix *x = &given->x, *y = &given->y;
    SURRO_TRY(check_size(ctx, given->inputs, x));
    const surro_model empty = {.inputs = given->inputs,
                               .memo = given->memo,
                               .notes = surro_new_list(pool),
                               .note_codes = surro_new_list(pool),
                               .findings = findings_new(pool, y->columns)};
    *model = surro_duplicate(pool, &empty, 1, sizeof empty);
    SURRO_TRY(surro_allocated(ctx, pool));
    const size_t serial_users = atomic_load(&ctx->root->serial_users);
    SURRO_TRY(surro_resolve(ctx, pool, SURRO_MODEL, spec, &(*model)->spec));
    (*model)->is_serial = atomic_load(&ctx->root->serial_users) > serial_users;
    SURRO_TRY(check_capabilities(ctx, SURRO_MODEL, (*model)->spec.options, given->inputs));
    SURRO_TRY(copy_runs(ctx, *model, x, y));
    if (surro_is_stochastic(*model) && y->columns < 2)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "model '%s' needs a column of outputs for each seed, and at least two",
                          (*model)->spec.method->name);
    SURRO_TRY(find_points(ctx, *model,
                          saved ? surro_boolean(surro_get(saved, "sorted_runs"))
                                : table_of(*model)->sorts_runs));
    SURRO_TRY(find_active_inputs(ctx, *model));
    return make_surrogates(ctx, *model);
}

surro_status prepare_model(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                           const surro_runs *given, surro_model **model)
{
    return prepare(ctx, pool, spec, NULL, given, model);
}

surro_status prepare_saved(surro_context *ctx, surro_pool *pool, const surro_value *saved,
                           const surro_runs *given, surro_model **model)
{
    return prepare(ctx, pool, surro_get(saved, "spec"), saved, given, model);
}

surro_status keep_record(surro_context *ctx, surro_model *model, const surro_run_record *record)
{
    surro_pool *pool = model->spec.pool;
    const size_t n = model->x.rows;
    if (!record) return SURRO_OK;
    if (record->size < sizeof *record)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the size of the record of the runs is not set");
    if (record->failed.rows > 0)
        SURRO_TRY_AT(ctx, pick_inputs(ctx, pool, model->inputs, &record->failed, &model->failed),
                     "the failed runs");
    model->failed.names = model->inputs->names;
    SURRO_TRY(surro_require_finite(ctx, &model->failed, "the points of the failed runs"));
    if (record->lines)
        model->lines = surro_duplicate(pool, record->lines, n, sizeof *record->lines);
    for (size_t i = 0; i < surro_count(record->units); i++)
        if (!surro_key(record->units, i) || !surro_text(surro_item(record->units, i)))
            return SURRO_FAIL(ctx, SURRO_INVALID, "'units' must map names to texts");
    if (surro_count(record->units)) model->units = surro_value_copy(pool, record->units);
    if (record->groups)
        SURRO_TRY(partition_by_labels(ctx, pool, record->groups, n, &model->groups));
    return surro_allocated(ctx, pool);
}

bool surro_is_serial(const surro_model *model)
{
    return model->is_serial;
}
