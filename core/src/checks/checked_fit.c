/* A fit as users get it: with notes on how the runs were cleaned, and on what is wrong with them.
 */
#include "checks/reach.h"
#include "checks/review.h"
#include "interfaces/inputs.h"

enum { MOST_LEVELS = 10 }; /* an input with more distinct values is not on a coarse grid */

static void note_constant_columns(surro_context *ctx, const surro_model *model)
{
    for (size_t k = 0, next = 0; k < model->inputs->count; k++) {
        if (next < model->active_inputs.count && model->active[next] == k) next++;
        else
            surro_note_as(ctx, "constant_input",
                          "input '%s' is %g in every run, so the model ignores it",
                          model->inputs->names[k], surro_column(&model->x, k)[0]);
    }
    for (size_t j = 0; j < model->surrogate_count; j++)
        if (!model->surrogates[j])
            surro_note_as(ctx, "constant_output",
                          "output '%s' is %g in every run, so the model is that constant",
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
        surro_note_as(ctx, "repeated_runs",
                      "equal rows were merged, which leaves %zu of the %zu runs",
                      model->points.point_count, model->x.rows);
    if (kept)
        surro_note_as(
            ctx, "repeated_runs",
            "runs at the same point differ: all are kept, and their scatter is taken as noise");
}

static void note_few_levels(const review *job)
{
    listing names = {0};
    for (size_t k = 0; k < job->x.columns; k++) {
        const size_t count = job->columns[k].count;
        if (has_few_levels(job->model, k, &job->columns[k], MOST_LEVELS))
            list_item(&names, "'%s' (%zu)", job->x.names[k], count);
    }
    if (names.count)
        surro_note_as(job->ctx, "few_levels",
                      "the runs have only a few values of %s: the error that is found holds at "
                      "those values, and may be larger between them",
                      listing_text(&names));
}

/* The warnings that need no cross-validation are notes too, so that no script misses them. */
static surro_status review_runs(surro_context *ctx, const surro_model *model)
{
    SURRO_SCRATCH(scratch);
    review job;
    const surro_value *spec = NULL;
    SURRO_TRY(restrict_spec(ctx, scratch, model, &(subset){.checks_columns = true}, &spec, NULL));
    SURRO_TRY(start_review(ctx, scratch, scratch, model, &job));
    note_constant_columns(ctx, model);
    note_repeated_points(ctx, model);
    note_few_levels(&job);
    note_outside_range(ctx, model->inputs, &model->x, NULL, "runs");
    SURRO_TRY(check_suspects(&job));
    SURRO_TRY(check_assumptions(&job));
    SURRO_TRY(surro_allocated(ctx, scratch));
    note_each(ctx, job.warnings);
    return SURRO_OK;
}

surro_status surro_fit_recorded(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                const surro_inputs *inputs, const surro_matrix *x,
                                const surro_matrix *y, const surro_run_record *record,
                                const surro_model **model)
{
    const surro_inputs *own_inputs = NULL;
    surro_model *made = NULL;
    SURRO_TRY(copy_inputs(ctx, pool, inputs, &own_inputs));
    SURRO_TRY(prepare_model(ctx, pool, spec, &(surro_runs){own_inputs, *x, *y}, &made));
    SURRO_TRY(keep_record(ctx, made, record));
    SURRO_TRY(fit_with_notes(ctx, made, review_runs));
    *model = made;
    return SURRO_OK;
}

surro_status surro_fit(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                       const surro_inputs *inputs, const surro_matrix *x, const surro_matrix *y,
                       const surro_model **model)
{
    return surro_fit_recorded(ctx, pool, spec, inputs, x, y, NULL, model);
}
