/* A model at points. Means, variances and gradients go in blocks that threads share out;
 * covariances and paths tie the points together, and so take them all at once. */
#include "base/context.h"
#include "interfaces/inputs.h"
#include "interfaces/instance.h"
#include "model/model.h"

#include <assert.h>
#include <surro/plugin/tasks.h>

/* Wide enough for BLAS-3, and narrow enough that memory does not grow with the points. */
enum { BLOCK = 256 };
/* In a result that grows with two sizes: 800 MB. */
#define MOST_NUMBERS 1e8

typedef struct prediction {
    const surro_model *model;
    const surro_matrix *x;
    size_t *columns; /* of x, one an active input */
    size_t first_output;
    surro_matrix result, variance; /* `variance` has no values unless it is wanted */
} prediction;

typedef struct reading {
    prediction points;
    block_reader *read;
    const void *data;
} reading;

static surro_status match_points(surro_context *ctx, surro_pool *pool, prediction *job)
{
    const surro_model *model = job->model;
    const surro_matrix *x = job->x;
    job->columns = SURRO_NEW(pool, size_t, model->inputs->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_match_columns(ctx, model->inputs, x, job->columns));
    for (size_t k = 0; k < model->inputs->count; k++) {
        const surro_matrix column = surro_columns_view(x, job->columns[k], 1);
        SURRO_TRY_AT(ctx, surro_require_finite(ctx, &column, model->inputs->names[k]),
                     "the points");
    }
    if (ctx->note && !model->is_inner && !model->is_quiet)
        note_outside_range(ctx, model->inputs, x, job->columns, "points");
    for (size_t k = 0; k < model->active_inputs.count; k++)
        job->columns[k] = job->columns[model->active[k]];
    return SURRO_OK;
}

static surro_matrix active_columns(surro_pool *pool, const prediction *job, surro_matrix rows)
{
    rows.names = NULL;
    return surro_matrix_pick(pool, &rows, NULL, rows.rows, job->columns,
                             job->model->active_inputs.count);
}

static surro_matrix block_of_points(surro_pool *pool, const prediction *job, size_t block)
{
    const size_t first = block * BLOCK, left = job->x->rows - first;
    return active_columns(pool, job, surro_rows_view(job->x, first, left < BLOCK ? left : BLOCK));
}

static surro_status check_finite(surro_context *ctx, const surro_matrix *m, const char *what)
{
    if (surro_require_finite(ctx, m, what) == SURRO_OK) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "%s; is the point very far from the runs?",
                      surro_error(ctx));
}

static surro_status run_blocks(surro_context *ctx, prediction *job, surro_task *task)
{
    SURRO_TRY(surro_parallel(ctx, "predicting", (job->x->rows + BLOCK - 1) / BLOCK, task, job));
    SURRO_TRY(check_finite(ctx, &job->result, "the result"));
    return check_finite(ctx, &job->variance, "the variance");
}

/* Asks one surrogate, and keeps the `count` wanted outputs that start at column j of the result. */
static surro_status predict_outputs(surro_context *ctx, const prediction *job,
                                    const surro_matrix *x, size_t first_row, size_t j, size_t count)
{
    const surro_model *model = job->model;
    const size_t output = job->first_output + j, place = place_in_surrogate(model, output);
    const surro_surrogate *surrogate = surrogate_of(model, output);
    if (surrogate && table_of(model)->predict_output && count == 1 && !job->variance.values) {
        double *means = surro_column(&job->result, j) + first_row;
        TRY_SLOT(ctx, &model->spec,
                 table_of(model)->predict_output(ctx, surrogate, place, x, means));
        return SURRO_OK;
    }
    SURRO_SCRATCH(scratch);
    const size_t width = surrogate ? surrogate->runs->y.columns : 1;
    const surro_matrix mean = surro_matrix_new(scratch, x->rows, width);
    const surro_matrix variance = surro_matrix_new(scratch, x->rows, width);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (!surrogate) surro_matrix_fill(&mean, surro_column(&model->y, output)[0]);
    else if (job->variance.values)
        TRY_SLOT(ctx, &model->spec,
                 table_of(model)->predict_variance(ctx, surrogate, x, &mean, &variance));
    else TRY_SLOT(ctx, &model->spec, table_of(model)->predict(ctx, surrogate, x, &mean));
    for (size_t c = 0; c < count; c++)
        for (size_t i = 0; i < x->rows; i++) {
            surro_column(&job->result, j + c)[first_row + i] = surro_column(&mean, place + c)[i];
            if (!job->variance.values) continue;
            surro_column(&job->variance, j + c)[first_row + i] =
                surro_column(&variance, place + c)[i];
        }
    return SURRO_OK;
}

static surro_status predict_block(surro_context *ctx, size_t block, void *data)
{
    const prediction *job = data;
    SURRO_SCRATCH(scratch);
    const surro_matrix x = block_of_points(scratch, job, block);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t at_once = table_of(job->model)->joint ? job->result.columns : 1;
    for (size_t j = 0; j < job->result.columns; j += at_once)
        SURRO_TRY(predict_outputs(ctx, job, &x, block * BLOCK, j, at_once));
    return SURRO_OK;
}

static surro_status read_block(surro_context *ctx, size_t block, void *data)
{
    const reading *job = data;
    const surro_model *model = job->points.model;
    SURRO_SCRATCH(scratch);
    const surro_matrix x = block_of_points(scratch, &job->points, block);
    const surro_matrix means = surro_matrix_new(scratch, x.rows, model->y.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    TRY_SLOT(ctx, &model->spec, table_of(model)->predict(ctx, model->surrogates[0], &x, &means));
    return job->read(ctx, &means, block * BLOCK, job->data);
}

surro_status read_predictions(surro_context *ctx, const surro_model *model, const surro_matrix *x,
                              block_reader *read, const void *data)
{
    SURRO_SCRATCH(scratch);
    reading job = {{.model = model, .x = x}, read, data};
    SURRO_TRY(match_points(ctx, scratch, &job.points));
    return surro_parallel(ctx, "predicting", (x->rows + BLOCK - 1) / BLOCK, read_block, &job);
}

static surro_status check_size(surro_context *ctx, size_t rows, size_t columns, const char *what)
{
    if ((double)rows * (double)columns <= MOST_NUMBERS) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "%zu points by %zu %s are more than the limit of %.0f numbers", rows, columns,
                      what, MOST_NUMBERS);
}

/* A result for the points, with the column names of `like`. */
static surro_matrix named_result(surro_pool *pool, size_t rows, const surro_matrix *like)
{
    surro_matrix result = surro_matrix_new(pool, rows, like->columns);
    result.names = surro_matrix_pick(pool, like, NULL, 0, NULL, like->columns).names;
    return result;
}

surro_status own_predictions(surro_context *ctx, surro_pool *pool, const surro_model *model,
                             size_t output, const surro_matrix *x, surro_matrix *mean,
                             surro_matrix *variance)
{
    SURRO_SCRATCH(scratch);
    const bool all = output == SURRO_ALL_OUTPUTS;
    if (!all) SURRO_TRY(check_output(ctx, model, output));
    if (variance && !table_of(model)->predict_variance)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "model '%s' gives no variances%s",
                          model->spec.method->name,
                          surro_is_stochastic(model)
                              ? " of its errors; the scatter over the seeds is in its distribution"
                              : "");
    if (all && surro_is_stochastic(model))
        SURRO_TRY(check_size(ctx, x->rows, model->y.columns, "paths"));
    prediction job = {.model = model, .x = x, .first_output = all ? 0 : output};
    SURRO_TRY(match_points(ctx, scratch, &job));
    const surro_matrix outputs = outputs_of(model, output);
    job.result = *mean = named_result(pool, x->rows, &outputs);
    if (variance) job.variance = *variance = named_result(pool, x->rows, &outputs);
    SURRO_TRY(surro_allocated(ctx, pool));
    return run_blocks(ctx, &job, predict_block);
}

static surro_status output_values(surro_context *ctx, const void *data, const surro_matrix *x,
                                  double *values)
{
    const prediction *job = data;
    const prediction one = {.model = job->model,
                            .first_output = job->first_output,
                            .result = surro_matrix_view(values, x->rows, 1)};
    return predict_outputs(ctx, &one, x, 0, 0, 1);
}

static surro_status gradient_block(surro_context *ctx, size_t block, void *data)
{
    const prediction *job = data;
    const surro_model *model = job->model;
    const surro_surrogate *surrogate = surrogate_of(model, job->first_output);
    if (!surrogate) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const surro_matrix x = block_of_points(scratch, job, block);
    const surro_matrix slopes = surro_matrix_new(scratch, x.rows, x.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t place = place_in_surrogate(model, job->first_output);
    surro_status status = SURRO_UNSUPPORTED;
    if (table_of(model)->gradient)
        status = table_of(model)->gradient(ctx, surrogate, place, &x, &slopes);
    if (status == SURRO_UNSUPPORTED)
        status = gradient_by_inputs(ctx, output_values, job, &x, &model->active_inputs, &slopes);
    for (size_t k = 0; k < x.columns; k++)
        for (size_t i = 0; i < x.rows; i++)
            surro_column(&job->result, model->active[k])[block * BLOCK + i] =
                surro_column(&slopes, k)[i];
    return status;
}

surro_status surro_gradient(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_matrix *x, surro_matrix *gradient)
{
    SURRO_SCRATCH(scratch);
    SURRO_TRY(check_output(ctx, model, output));
    prediction job = {.model = model, .x = x, .first_output = output};
    SURRO_TRY(match_points(ctx, scratch, &job));
    job.result = *gradient = named_result(pool, x->rows, &model->x);
    SURRO_TRY(surro_allocated(ctx, pool));
    return run_blocks(ctx, &job, gradient_block);
}

typedef struct mapping {
    prediction points;
    surro_surrogate_map *slot;
} mapping;

static surro_status map_block(surro_context *ctx, size_t block, void *data)
{
    const mapping *job = data;
    const surro_model *model = job->points.model;
    SURRO_SCRATCH(scratch);
    const surro_matrix x = block_of_points(scratch, &job->points, block),
                       out = surro_rows_view(&job->points.result, block * BLOCK, x.rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    TRY_SLOT(ctx, &model->spec,
             job->slot(ctx, surrogate_of(model, job->points.first_output), &x, &out));
    return SURRO_OK;
}

static surro_status map_points(surro_context *ctx, const surro_model *model, size_t output,
                               surro_surrogate_map *slot, const surro_matrix *x,
                               const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const surro_model quiet = quietly(model);
    mapping job = {{.model = &quiet, .x = x, .first_output = output, .result = *out}, slot};
    SURRO_TRY(match_points(ctx, scratch, &job.points));
    return run_blocks(ctx, &job.points, map_block);
}

surro_status surro_model_predict_noise(surro_context *ctx, const surro_model *model, size_t output,
                                       const surro_matrix *x, const surro_matrix *noise)
{
    assert(noise->rows == x->rows && noise->columns == 1);
    SURRO_TRY(check_output(ctx, model, output));
    if (table_of(model)->predict_noise && surrogate_of(model, output))
        return map_points(ctx, model, output, table_of(model)->predict_noise, x, noise);
    surro_matrix_fill(noise, variance_facts_of(model, output).noise);
    return SURRO_OK;
}

surro_status surro_model_from_normal(surro_context *ctx, const surro_model *model, size_t output,
                                     const surro_matrix *x, const surro_matrix *errors)
{
    assert(errors->rows == x->rows);
    SURRO_SCRATCH(scratch);
    SURRO_TRY(check_output(ctx, model, output));
    if (has_skewed_errors(model, output))
        return map_points(ctx, model, output, table_of(model)->from_normal, x, errors);
    const surro_model quiet = quietly(model);
    surro_matrix mean;
    SURRO_TRY(own_predictions(ctx, scratch, &quiet, output, x, &mean, NULL));
    for (size_t j = 0; j < errors->columns; j++)
        for (size_t i = 0; i < x->rows; i++) surro_column(errors, j)[i] += mean.values[i];
    return SURRO_OK;
}

/* All the points, as the surrogates see them. */
static surro_status active_points(surro_context *ctx, surro_pool *pool, const surro_model *model,
                                  const surro_matrix *x, surro_matrix *active)
{
    prediction job = {.model = model, .x = x};
    SURRO_TRY(match_points(ctx, pool, &job));
    *active = active_columns(pool, &job, *x);
    return surro_allocated(ctx, pool);
}

static surro_status wide_result(surro_context *ctx, surro_pool *pool, size_t rows, size_t columns,
                                const char *what, surro_matrix *result)
{
    SURRO_TRY(check_size(ctx, rows, columns, what));
    *result = surro_matrix_new(pool, rows, columns);
    return surro_allocated(ctx, pool);
}

surro_status own_covariance(surro_context *ctx, surro_pool *pool, const surro_model *model,
                            size_t output, const surro_matrix *a, const surro_matrix *b,
                            surro_matrix *covariance)
{
    SURRO_SCRATCH(scratch);
    SURRO_TRY(check_output(ctx, model, output));
    if (!table_of(model)->covariance)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "model '%s' gives no covariances",
                          model->spec.method->name);
    surro_matrix left, other;
    const surro_matrix *right = b && b != a ? &other : &left;
    SURRO_TRY(active_points(ctx, scratch, model, a, &left));
    if (right == &other) SURRO_TRY(active_points(ctx, scratch, model, b, &other));
    SURRO_TRY(wide_result(ctx, pool, left.rows, right->rows, "points", covariance));
    const surro_surrogate *surrogate = surrogate_of(model, output);
    if (!surrogate || left.rows == 0 || right->rows == 0) return SURRO_OK;
    TRY_SLOT(ctx, &model->spec,
             table_of(model)->covariance(ctx, surrogate, place_in_surrogate(model, output), &left,
                                         right, covariance));
    return check_finite(ctx, covariance, "the covariance");
}

surro_status own_paths(surro_context *ctx, surro_pool *pool, const surro_model *model,
                       size_t output, const surro_matrix *x, size_t count, uint64_t seed,
                       surro_matrix *paths)
{
    SURRO_SCRATCH(scratch);
    SURRO_TRY(check_output(ctx, model, output));
    if (!table_of(model)->sample)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "model '%s' gives no sample paths",
                          model->spec.method->name);
    surro_matrix points;
    SURRO_TRY(active_points(ctx, scratch, model, x, &points));
    SURRO_TRY(wide_result(ctx, pool, points.rows, count, "paths", paths));
    if (points.rows == 0 || count == 0) return SURRO_OK;
    const surro_surrogate *surrogate = surrogate_of(model, output);
    if (surrogate)
        TRY_SLOT(ctx, &model->spec,
                 table_of(model)->sample(ctx, surrogate, place_in_surrogate(model, output), &points,
                                         seed, paths));
    else surro_matrix_fill(paths, surro_column(&model->y, output)[0]);
    return check_finite(ctx, paths, "the paths");
}
