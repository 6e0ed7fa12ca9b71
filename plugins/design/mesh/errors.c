#include "errors.h"

#include "designs/guide.h"
#include "geometry/repeats.h"
#include "linalg/blas.h"

#include <math.h>

/* In deviations of the output: a part that is nowhere larger is round-off. */
#define NEGLIGIBLE 1e-7
enum { MIDDLES_AT_ONCE = 8192 };

typedef struct gauge {
    const surro_model *model;
    edges *list;
    double alpha, corner_weight;
    surro_matrix x;             /* the nodes, in the inputs' units */
    double *bends, *deviations; /* the two parts, for one output at a time */
} gauge;

/* Equation (21). Each product is free of its input's unit. */
static surro_status measure_bends(surro_context *ctx, const gauge *job, size_t output, double sd)
{
    SURRO_SCRATCH(scratch);
    surro_matrix g;
    SURRO_TRY(surro_gradient(ctx, scratch, job->model, output, &job->x, &g));
    for (size_t i = 0; i < job->list->count; i++) {
        const size_t from = job->list->pairs[i].from, to = job->list->pairs[i].to;
        double sum = 0;
        for (size_t k = 0; k < g.columns; k++) {
            const double *slopes = surro_column(&g, k), *x = surro_column(&job->x, k);
            sum += pow((slopes[to] - slopes[from]) * (x[to] - x[from]) / sd, 2);
        }
        job->bends[i] = sqrt(sum) * (to < job->list->mesh->known ? 1 : job->corner_weight);
    }
    return SURRO_OK;
}

static surro_status predict_middles(surro_context *ctx, const gauge *job, size_t output, double sd,
                                    size_t first)
{
    SURRO_SCRATCH(scratch);
    const edges *list = job->list;
    const surro_matrix middles = surro_matrix_new(
        scratch, smaller(MIDDLES_AT_ONCE, list->count - first), list->mesh->points.columns);
    for (size_t k = 0; k < middles.columns; k++)
        for (size_t i = 0; i < middles.rows; i++)
            *element(&middles, i, k) = along_pair(list, first + i, k, 0.5);
    const surro_matrix x = to_inputs(scratch, list->mesh, &middles);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix mean, variance;
    SURRO_TRY(surro_predict(ctx, scratch, job->model, output, &x, &mean, &variance));
    for (size_t i = 0; i < x.rows; i++) job->deviations[first + i] = sqrt(variance.values[i]) / sd;
    return SURRO_OK;
}

/* All 0 if they are not wanted, or the model has none. */
static surro_status measure_deviations(surro_context *ctx, const gauge *job, size_t output,
                                       double sd)
{
    for (size_t i = 0; i < job->list->count; i++) job->deviations[i] = 0;
    for (size_t first = 0; job->alpha < 1 && first < job->list->count; first += MIDDLES_AT_ONCE) {
        const surro_status status = predict_middles(ctx, job, output, sd, first);
        if (status != SURRO_OK) return status == SURRO_UNSUPPORTED ? SURRO_OK : status;
    }
    return SURRO_OK;
}

/* Over the pairs that are edges; 0 if that is negligible. */
static surro_status find_largest(surro_context *ctx, edges *list, const double *part,
                                 double *largest)
{
    *largest = 0;
    queue_pairs(list, part);
    if (list->count == 0 || list->queue.entries[0].key <= NEGLIGIBLE) return SURRO_OK;
    SURRO_TRY(skip_to_edge(ctx, list));
    if (list->queue.count > 0 && list->queue.entries[0].key > NEGLIGIBLE)
        *largest = list->queue.entries[0].key;
    return SURRO_OK;
}

/* Equation (24). If one part is 0 on every edge, the other stands alone. */
static surro_status add_output(surro_context *ctx, const gauge *job, size_t output, double *errors)
{
    const surro_matrix *y = surro_model_y(job->model);
    const double sd = surro_deviation(surro_column(y, output), y->rows);
    double bend = 0, deviation = 0;
    SURRO_TRY(measure_bends(ctx, job, output, sd));
    SURRO_TRY(measure_deviations(ctx, job, output, sd));
    SURRO_TRY(find_largest(ctx, job->list, job->bends, &bend));
    SURRO_TRY(find_largest(ctx, job->list, job->deviations, &deviation));
    const bool both = bend > 0 && deviation > 0;
    const double of_bends = both ? job->alpha : bend > 0;
    const double of_deviations = both ? (1 - job->alpha) * bend / deviation : deviation > 0;
    for (size_t i = 0; i < job->list->count; i++)
        errors[i] = hypot(errors[i], of_bends * job->bends[i] + of_deviations * job->deviations[i]);
    return SURRO_OK;
}

/* Where the model sees no error at all, the longest edges are cut. */
static void fall_back_on_lengths(const edges *list, double *errors)
{
    for (size_t i = 0; i < list->count; i++)
        if (errors[i] > 0) return;
    for (size_t i = 0; i < list->count; i++)
        errors[i] = squared_distance(&list->mesh->points, list->pairs[i].from, list->pairs[i].to);
}

surro_status measure_errors(surro_context *ctx, const surro_design *design, edges *list,
                            double **errors)
{
    SURRO_SCRATCH(scratch);
    const surro_value *options = design->base.options;
    const size_t *outputs = NULL;
    size_t count = 0;
    SURRO_TRY(served_outputs(ctx, design, &outputs, &count));
    const gauge job = {design->model,
                       list,
                       surro_get_number(options, "alpha"),
                       surro_get_number(options, "corner_weight"),
                       to_inputs(scratch, list->mesh, &list->mesh->points),
                       surro_doubles(scratch, list->count, 1),
                       surro_doubles(scratch, list->count, 1)};
    *errors = surro_doubles(design->base.pool, list->count, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    for (size_t j = 0; j < count; j++) SURRO_TRY(add_output(ctx, &job, outputs[j], *errors));
    if (!surro_get(options, "threshold")) fall_back_on_lengths(list, *errors);
    return SURRO_OK;
}
