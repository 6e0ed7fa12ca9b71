/* Leave-one-out takes the terms as given, although they were picked to fit the left-out run too. So
 * it favours long trends of chance fits. Here each length is a `pck` model of its own, whose folds
 * select again. */
#include "validated.h"

#include <math.h>

enum { FOLDS = 10 };
/* From one length to the next. The error is too noisy to tell closer ones apart. */
enum { RATIO = 2 };

static surro_status validate(surro_context *ctx, const surro_value *options, const surro_runs *runs,
                             size_t terms, double *error)
{
    SURRO_SCRATCH(scratch);
    surro_value *spec = surro_value_copy(scratch, options);
    surro_put_text(spec, "mode", "sequential");
    if (terms) surro_put_number(spec, "terms", (double)terms);
    surro_validation folds = {.folds = FOLDS, .residuals = surro_doubles(scratch, runs->y.rows, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const surro_model *model = NULL;
    SURRO_TRY(surro_inner_fit(ctx, scratch, spec, runs, &model));
    SURRO_TRY(surro_validate(ctx, model, 0, &folds));
    *error = folds.rel_mse;
    return SURRO_OK;
}

surro_status validate_prefixes(surro_context *ctx, const surro_surrogate *surrogate, size_t *terms)
{
    SURRO_SCRATCH(scratch);
    surro_runs runs = *surrogate->runs;
    if (!runs.memo) runs.memo = surro_memo_new(scratch);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t all = *terms;
    double least = INFINITY;
    *terms = 1;
    for (size_t p = all; p > 0 && all > 1; p /= RATIO) {
        double error = INFINITY;
        /* The longest is all that each fold keeps, which may be more. */
        const surro_status status =
            validate(ctx, surrogate->base.options, &runs, p == all ? 0 : p, &error);
        /* The folds may have too few runs for a length, or for any. */
        if (status != SURRO_INVALID && status != SURRO_NUMERIC) SURRO_TRY(status);
        if (error <= least) least = error, *terms = p;
    }
    return SURRO_OK;
}
