/* Model files. docs/files.md describes the format; tests/fixtures holds a file of each version. */
#include "base/context.h"
#include "checks/saved.h"
#include "files/file.h"
#include "files/stream.h"
#include "interfaces/instance.h"
#include "model/model.h"

#include <math.h>
#include <string.h>

#define FORMAT_NAME "surro-model"
enum { FORMAT_VERSION = 2 };
/* Of the output's deviation: far above the round-off between machines. */
#define LARGEST_DRIFT 1e-3

static void put_columns(surro_value *map, const char *key, const surro_matrix *m)
{
    surro_value *columns = surro_put_list(map, key);
    for (size_t j = 0; columns && j < m->columns; j++)
        surro_append(columns, surro_new_numbers(surro_pool_of(map), surro_column(m, j), m->rows));
}

surro_status surro_inner_save(surro_context *ctx, const surro_model *model, surro_value *state)
{
    surro_pool *pool = surro_pool_of(state);
    surro_put(state, "spec", model->spec.options);
    if (model->order) surro_put(state, "sorted_runs", surro_new_boolean(pool, true));
    surro_value *states = surro_put_list(state, "surrogates");
    for (size_t j = 0; j < model->surrogate_count; j++) {
        surro_value *own = surro_new_map(pool);
        SURRO_TRY(surro_allocated(ctx, pool));
        if (model->surrogates[j])
            TRY_SLOT(ctx, &model->spec, table_of(model)->save(ctx, model->surrogates[j], own));
        surro_append(states, own);
    }
    return surro_allocated(ctx, pool);
}

/* The first output at the first runs. A file keeps them, to show if a method has changed since. */
static surro_status spot_predictions(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                     surro_matrix *means)
{
    const surro_matrix x = surro_rows_view(&model->x, 0, FEWEST_POINTS);
    const surro_model quiet = quietly(model);
    return own_predictions(ctx, pool, &quiet, 0, &x, means, NULL);
}

/* What the checks found holds only if the methods predict as they did. */
static surro_status load_checks_if_unchanged(surro_context *ctx, const surro_value *file,
                                             const surro_model *model)
{
    SURRO_SCRATCH(scratch);
    const surro_value *saved = surro_get(file, "predictions");
    surro_matrix means;
    if (!surro_numbers(saved) || surro_count(saved) != FEWEST_POINTS)
        return load_checks(ctx, file, model);
    SURRO_TRY(spot_predictions(ctx, scratch, model, &means));
    const double spread = surro_deviation(model->y.values, model->y.rows);
    for (size_t i = 0; i < means.rows; i++)
        if (fabs(means.values[i] - surro_numbers(saved)[i]) > LARGEST_DRIFT * spread &&
            spread > 0) {
            surro_note_as(ctx, "method_changed",
                          "the model predicts %.6g at its run %zu, and predicted %.6g when it was "
                          "saved: one of its "
                          "methods has changed, so fit it anew",
                          means.values[i], i + 1, surro_numbers(saved)[i]);
            return SURRO_OK;
        }
    return load_checks(ctx, file, model);
}

static void save_record(const surro_model *model, surro_value *file)
{
    surro_pool *pool = surro_pool_of(file);
    const size_t n = model->x.rows;
    double *lines = model->lines ? surro_doubles(pool, n, 1) : NULL;
    for (size_t i = 0; lines && i < n; i++) lines[i] = (double)model->lines[i];
    surro_put_numbers(file, "lines", lines, n);
    if (model->groups.count)
        surro_put_numbers(file, "groups", labels_of(pool, model->groups, n), n);
    surro_put(file, "units", model->units);
    if (model->failed.rows) put_columns(file, "failed", &model->failed);
}

static surro_status to_value(surro_context *ctx, surro_pool *pool, const surro_model *model,
                             const surro_value **value)
{
    surro_value *file = surro_new_map(pool);
    surro_put_text(file, "format", FORMAT_NAME);
    surro_put_number(file, "version", FORMAT_VERSION);
    surro_put(file, "inputs", surro_inputs_specs(pool, model->inputs));
    surro_value *outputs = surro_put_list(file, "outputs");
    for (size_t j = 0; j < model->y.columns; j++)
        surro_append(outputs, surro_new_text(pool, model->y.names[j]));
    surro_put(file, "notes", model->notes);
    surro_put(file, "note_codes", model->note_codes);
    put_columns(file, "x", &model->x);
    put_columns(file, "y", &model->y);
    save_record(model, file);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(save_checks(ctx, model, file));
    surro_matrix means;
    const surro_status predicted = spot_predictions(ctx, pool, model, &means);
    if (predicted == SURRO_CANCELLED) return predicted;
    if (predicted == SURRO_OK) surro_put_numbers(file, "predictions", means.values, means.rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    *value = file;
    return surro_inner_save(ctx, model, file);
}

static surro_status write_text(surro_context *ctx, FILE *stream, const void *text)
{
    (void)ctx;
    (void)fprintf(stream, "%s\n", (const char *)text); /* replace_file checks the stream */
    return SURRO_OK;
}

surro_status surro_model_save(surro_context *ctx, const surro_model *model, const char *path)
{
    SURRO_SCRATCH(scratch);
    const surro_value *file = NULL;
    const char *text = NULL;
    SURRO_TRY_AT(ctx, to_value(ctx, scratch, model, &file), "%s", path);
    SURRO_TRY_AT(ctx, surro_to_json(ctx, scratch, file, &text), "%s", path);
    return replace_file(ctx, path, write_text, text);
}

static surro_status check_format(surro_context *ctx, const surro_value *file)
{
    const double version = surro_get_number(file, "version");
    if (!surro_is(file, "format", FORMAT_NAME) || !(version >= 1) || version != floor(version))
        return SURRO_FAIL(ctx, SURRO_INVALID, "this is not a surro model file");
    if (version > FORMAT_VERSION)
        return SURRO_FAIL(
            ctx, SURRO_UNSUPPORTED,
            "the file has format version %g, and this surro reads up to %d; upgrade it", version,
            FORMAT_VERSION);
    return SURRO_OK;
}

static surro_status read_columns(surro_context *ctx, surro_pool *pool, const surro_value *file,
                                 const char *key, surro_matrix *m)
{
    const surro_value *columns = surro_get(file, key);
    const size_t count = surro_count(columns), rows = surro_count(surro_item(columns, 0));
    bool fine = count > 0;
    for (size_t j = 0; fine && j < count; j++)
        fine = surro_numbers(surro_item(columns, j)) && surro_count(surro_item(columns, j)) == rows;
    if (!fine)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be columns of numbers of one length", key);
    *m = surro_matrix_new(pool, rows, count);
    for (size_t j = 0; j < m->columns; j++)
        memcpy(surro_column(m, j), surro_numbers(surro_item(columns, j)), rows * sizeof(double));
    return surro_allocated(ctx, pool);
}

static surro_status read_texts(surro_context *ctx, surro_pool *pool, const surro_value *file,
                               const char *key, size_t count, const char *const **texts)
{
    const surro_value *list = surro_get(file, key);
    const char **found = SURRO_NEW(pool, const char *, count);
    SURRO_TRY(surro_allocated(ctx, pool));
    bool fine = surro_type_of(list) == SURRO_LIST && surro_count(list) == count;
    for (size_t i = 0; fine && i < count; i++) {
        found[i] = surro_text(surro_item(list, i));
        fine = found[i] != NULL;
    }
    *texts = found;
    if (fine) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a list of %zu texts", key, count);
}

static surro_status load_notes(surro_context *ctx, const surro_value *file, surro_model *model)
{
    surro_pool *pool = model->spec.pool;
    const size_t count = surro_count(surro_get(file, "notes"));
    const char *const *notes = NULL, *const *codes = NULL;
    SURRO_TRY(read_texts(ctx, pool, file, "notes", count, &notes));
    if (surro_count(surro_get(file, "note_codes")) == count && count > 0)
        SURRO_TRY(read_texts(ctx, pool, file, "note_codes", count, &codes));
    for (size_t i = 0; i < count; i++) {
        surro_append(model->notes, surro_new_text(pool, notes[i]));
        surro_append(model->note_codes, surro_new_text(pool, codes ? codes[i] : "note"));
    }
    return surro_allocated(ctx, pool);
}

static surro_status load_record(surro_context *ctx, const surro_value *file, surro_model *model)
{
    SURRO_SCRATCH(scratch);
    const size_t n = model->x.rows;
    const double *saved = NULL;
    surro_run_record record = {sizeof record, .units = surro_get(file, "units")};
    if (surro_get(file, "failed"))
        SURRO_TRY(read_columns(ctx, scratch, file, "failed", &record.failed));
    if (surro_get(file, "groups"))
        SURRO_TRY(surro_read_numbers(ctx, file, "groups", n, &record.groups));
    if (surro_get(file, "lines")) SURRO_TRY(surro_read_numbers(ctx, file, "lines", n, &saved));
    size_t *lines = saved ? SURRO_NEW(scratch, size_t, n) : NULL;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; lines && i < n; i++) lines[i] = (size_t)fmin(fmax(saved[i], 0), 1e15);
    record.lines = lines;
    model->predates_checks = !surro_get(file, "validations");
    return keep_record(ctx, model, &record);
}

static surro_status load_surrogates(surro_context *ctx, const surro_value *file,
                                    const surro_model *model)
{
    const surro_value *states = surro_get(file, "surrogates");
    if (surro_type_of(states) != SURRO_LIST || surro_count(states) != model->surrogate_count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'surrogates' must be a list of %zu states",
                          model->surrogate_count);
    for (size_t j = 0; j < model->surrogate_count; j++) {
        surro_surrogate *surrogate = model->surrogates[j];
        if (!surrogate) continue;
        TRY_SLOT(ctx, &model->spec, table_of(model)->load(ctx, surrogate, surro_item(states, j)));
        SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    }
    return SURRO_OK;
}

surro_status surro_inner_load(surro_context *ctx, surro_pool *pool, const surro_value *state,
                              const surro_runs *runs, const surro_model **model)
{
    surro_model *loaded = NULL;
    SURRO_TRY(prepare_saved(ctx, pool, state, runs, &loaded));
    loaded->is_inner = true;
    *model = loaded;
    return load_surrogates(ctx, state, loaded);
}

static surro_status from_value(surro_context *ctx, surro_pool *pool, const surro_value *value,
                               const surro_model **model)
{
    SURRO_SCRATCH(scratch);
    const surro_inputs *inputs = NULL;
    surro_matrix x, y;
    surro_model *loaded = NULL;
    SURRO_TRY(check_format(ctx, value));
    SURRO_TRY(surro_inputs_new(ctx, pool, surro_get(value, "inputs"), &inputs));
    SURRO_TRY(read_columns(ctx, scratch, value, "x", &x));
    SURRO_TRY(read_columns(ctx, scratch, value, "y", &y));
    SURRO_TRY(read_texts(ctx, scratch, value, "outputs", y.columns, &y.names));
    SURRO_TRY(prepare_saved(ctx, pool, value, &(surro_runs){inputs, x, y}, &loaded));
    SURRO_TRY(load_notes(ctx, value, loaded));
    SURRO_TRY(load_record(ctx, value, loaded));
    SURRO_TRY(load_surrogates(ctx, value, loaded));
    *model = loaded;
    return load_checks_if_unchanged(ctx, value, loaded);
}

static surro_status read_json(surro_context *ctx, surro_pool *pool, FILE *stream,
                              const surro_value **file)
{
    SURRO_SCRATCH(scratch);
    text_stream *in = NULL;
    SURRO_TRY(open_text(ctx, scratch, stream, NULL, &in));
    if (in->text[strspn(in->text, " \t\r\n")] != '{')
        return SURRO_FAIL(ctx, SURRO_INVALID, "this is not a surro model file%s",
                          in->length ? "" : ": it is empty");
    while (!in->has_ended) SURRO_TRY(read_more_text(ctx, in, 0));
    SURRO_TRY_AT(ctx, surro_from_json(ctx, pool, in->text, in->length, file),
                 "the model file is damaged or cut off");
    return SURRO_OK;
}

surro_status surro_model_load(surro_context *ctx, surro_pool *pool, const char *path,
                              const surro_model **model)
{
    SURRO_SCRATCH(scratch);
    FILE *stream = NULL;
    const surro_value *file = NULL;
    SURRO_TRY(open_file(ctx, scratch, path, &stream));
    SURRO_TRY_AT(ctx, read_json(ctx, pool, stream, &file), "%s", path);
    ctx->missing_method[0] = '\0';
    const surro_status status = from_value(ctx, pool, file, model);
    if (status != SURRO_OK && ctx->missing_method[0])
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED,
                          "%s: the model needs the %s, which is not loaded; load or register its "
                          "plugin first, or name that in SURRO_PLUGIN_PATH",
                          path, ctx->missing_method);
    SURRO_TRY_AT(ctx, status, "%s", path);
    return SURRO_OK;
}
