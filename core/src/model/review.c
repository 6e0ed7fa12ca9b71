/* Notes on runs that are odd but can be fitted. */
#include "base/text.h"
#include "model/model.h"

#include <math.h>
#include <surro/plugin/distribution.h>

/* Dependence between inputs is looked for in at most this many evenly spread runs. */
enum { MOST_REVIEWED = 1000 };
enum { MOST_LEVELS = 10 }; /* an input with more distinct values is not on a coarse grid */

void note_outside_range(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x,
                        const size_t *columns, const char *what)
{
    listing names = {0};
    for (size_t k = 0; k < inputs->count; k++) {
        const surro_distribution *law = inputs->laws[k];
        const double *values = surro_column(x, columns ? columns[k] : k);
        const double slack = 1e-5 * law->sd; /* for bounds and points that were rounded */
        size_t outside = 0;
        for (size_t i = 0; i < x->rows; i++)
            outside += values[i] < law->lower - slack || values[i] > law->upper + slack;
        if (outside)
            list_item(&names, "'%s' (%zu outside %g to %g)", inputs->names[k], outside, law->lower,
                      law->upper);
    }
    if (names.count)
        surro_note(ctx, "some %s lie outside the range of %s", what, listing_text(&names));
}

static void note_constant_columns(surro_context *ctx, const surro_model *model)
{
    for (size_t k = 0, next = 0; k < model->inputs->count; k++) {
        if (next < model->active_inputs.count && model->active[next] == k) next++;
        else
            surro_note(ctx, "input '%s' is %g in every run, so the model ignores it",
                       model->inputs->names[k], surro_column(&model->x, k)[0]);
    }
    for (size_t j = 0; j < model->surrogate_count; j++)
        if (!model->surrogates[j])
            surro_note(ctx, "output '%s' is %g in every run, so the model is that constant",
                       model->y.names[j], surro_column(&model->y, j)[0]);
}

static void note_repeated_points(surro_context *ctx, const surro_model *model)
{
    bool merged = false, kept = false;
    for (size_t j = 0; j < model->surrogate_count; j++) {
        if (!model->surrogates[j]) continue;
        merged |= model->surrogates[j]->runs->x.rows < model->x.rows;
        kept |= model->surrogates[j]->runs->replicates != NULL;
    }
    if (merged)
        surro_note(ctx, "equal rows were merged, which leaves %zu of the %zu runs",
                   model->points.point_count, model->x.rows);
    if (kept)
        surro_note(
            ctx,
            "runs at the same point differ: all are kept, and their scatter is taken as noise");
}

static size_t count_levels(const double *values, size_t n)
{
    double levels[MOST_LEVELS + 1];
    size_t count = 0;
    for (size_t i = 0; i < n && count <= MOST_LEVELS; i++) {
        size_t level = 0;
        while (level < count && levels[level] != values[i]) level++;
        if (level == count) levels[count++] = values[i];
    }
    return count;
}

/* A left-out run of a grid shares its levels with runs that stay. */
static void note_few_levels(surro_context *ctx, const surro_model *model)
{
    listing names = {0};
    for (size_t k = 0; k < model->active_inputs.count; k++) {
        const size_t levels =
            count_levels(surro_column(&model->x, model->active[k]), model->x.rows);
        if (levels <= MOST_LEVELS && 2 * levels <= model->points.point_count &&
            !model->active_inputs.laws[k]->has_atoms)
            list_item(&names, "'%s' (%zu)", model->active_inputs.names[k], levels);
    }
    if (names.count)
        surro_note(ctx,
                   "the runs have only a few values of %s: the error that is found holds at those "
                   "values, and may be "
                   "larger between them",
                   listing_text(&names));
}

static double dot(const double *a, const double *b, size_t n)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++) sum += a[i] * b[i];
    return sum;
}

/* Centres a column, removes its part along the `count` unit columns before it, and returns the
 * share of its variance that is left. It ends with length 1, or 0 if nothing is left. */
static double orthonormalise(double *column, size_t n, const double *before, size_t count)
{
    const double mean = surro_mean(column, n), norm = surro_deviation(column, n) * sqrt((double)n);
    for (size_t i = 0; i < n; i++) column[i] = norm > 0 ? (column[i] - mean) / norm : 0;
    for (size_t j = 0; j < count; j++) {
        const double along = dot(column, before + j * n, n);
        for (size_t i = 0; i < n; i++) column[i] -= along * before[j * n + i];
    }
    const double left = dot(column, column, n), scale = left > 1e-12 ? 1 / sqrt(left) : 0;
    for (size_t i = 0; i < n; i++) column[i] *= scale;
    return norm > 0 ? left : 1;
}

/* Whether `count` other inputs explain most of an input, and far more than chance would: for
 * independent inputs, -(n - count) log(left) is about chi-squared with `count` degrees of freedom.
 */
static bool is_dependent(double left, size_t count, size_t n)
{
    if (n < count + 3 || left > 0.25) return false;
    const double freedom = (double)count;
    return -(double)(n - count - 1) * log(fmax(left, 1e-30)) > freedom + 7 * sqrt(2 * freedom) + 12;
}

static surro_status note_dependence(surro_context *ctx, const surro_model *model)
{
    SURRO_SCRATCH(scratch);
    const size_t n = model->x.rows < MOST_REVIEWED ? model->x.rows : MOST_REVIEWED;
    size_t *rows = SURRO_NEW(scratch, size_t, n);
    for (size_t i = 0; rows && i < n; i++) rows[i] = i * model->x.rows / n;
    const surro_matrix x =
        surro_matrix_pick(scratch, &model->x, rows, n, model->active, model->active_inputs.count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    listing dependent = {0};
    for (size_t k = 0; k < x.columns && k < n; k++)
        if (is_dependent(orthonormalise(surro_column(&x, k), n, x.values, k), k, n))
            list_item(&dependent, "'%s'", x.names[k]);
    if (dependent.count)
        surro_note(ctx,
                   "Sobol' indices assume independent inputs, and these are not: in the runs, "
                   "%s mostly follow%s from other inputs",
                   listing_text(&dependent), dependent.count == 1 ? "s" : "");
    return SURRO_OK;
}

surro_status review_runs(surro_context *ctx, const surro_model *model)
{
    note_constant_columns(ctx, model);
    note_repeated_points(ctx, model);
    note_few_levels(ctx, model);
    note_outside_range(ctx, model->inputs, &model->x, NULL, "runs");
    if (model->points.point_count < model->active_inputs.count + 2)
        surro_note(ctx, "%zu points are too few to tell the effects of %zu inputs apart",
                   model->points.point_count, model->active_inputs.count);
    return note_dependence(ctx, model);
}
