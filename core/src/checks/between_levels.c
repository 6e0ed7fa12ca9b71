/* Where an input has few values, a left-out run shares its own with others, and cross-validation
 * never tries the model between them. So every other inner level is left out whole. */
#include "checks/reach.h"
#include "checks/review.h"

#include <surro/diagnostics.h>

enum { MOST_LEVELS = 16, MOST_RUNS = 2000 };
/* A relative MSE. The gaps are twice the real ones, so a smooth output errs far less than this. */
#define UNRESOLVED 0.25

static surro_status error_between(const review *job, size_t output, const double *x,
                                  const levels *column, double *error)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix y = outputs_of(job->model, output);
    double *groups = surro_doubles(scratch, y.rows, 1);
    surro_validation folds = {3, 0, surro_doubles(scratch, y.rows, 1)};
    SURRO_TRY(surro_allocated(job->ctx, scratch));
    for (size_t i = 0; i < y.rows; i++) {
        const size_t level = level_of(column, x[i]);
        groups[i] = level == 0 || level + 1 == column->count ? 0 : (double)(1 + level % 2);
    }
    const surro_status status = surro_validate_groups(job->ctx, job->model, output, groups, &folds);
    if (status != SURRO_OK)
        return status == SURRO_CANCELLED || status == SURRO_MEMORY ? status : SURRO_OK;
    for (size_t i = 0; i < y.rows; i++)
        if (groups[i] == 0) folds.residuals[i] = 0; /* the ends are extrapolated */
    *error = relative_error(folds.residuals, &y);
    return SURRO_OK;
}

surro_status check_between_levels(const review *job, size_t output)
{
    const surro_model *model = job->model;
    const run_classes *classes = NULL;
    SURRO_TRY(run_classes_of(job->ctx, model, &classes));
    for (size_t k = 0;
         classes->columns && model->x.rows <= MOST_RUNS && k < model->active_inputs.count; k++) {
        const levels *column = &classes->columns[k];
        const char *name = model->active_inputs.names[k];
        double error = 0;
        if (column->count > COARSE_GRID && has_few_levels(model, k, column, MOST_LEVELS))
            SURRO_TRY(error_between(job, output, surro_column(&model->x, model->active[k]), column,
                                    &error));
        if (error > UNRESOLVED)
            add_input(warn(job, "unexplored", output,
                           "the runs have only %zu values of '%s', and the model cannot predict "
                           "some of them from the others, "
                           "so its error holds only at those and may be far larger between; add "
                           "runs between them",
                           column->count, name),
                      name);
    }
    return SURRO_OK;
}
