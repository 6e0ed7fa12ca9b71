/* No run lies in the far tails of an input, so cross-validation cannot see a polynomial
 * swing away there. But two models that are both right cannot differ by more than their errors: one
 * that is far from most others, under the inputs' laws, is wrong by about that much. */
#include "auto.h"
#include "chaos/tails.h"
#include "numerics/linear.h"

#include <math.h>

enum { PROBES = 8192, FEWEST_WITNESSES = 3 };
#define LEAST_GAP 0.005 /* of the output's variance: less than this does little harm */
#define GAP_OVER_ERRORS 4.0

static bool has_tails(const surro_inputs *inputs)
{
    for (size_t k = 0; k < inputs->count; k++)
        if (has_long_tail(inputs->laws[k])) return true;
    return false;
}

static surro_status draw_probes(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                                surro_matrix *points)
{
    surro_value *design = surro_new_map(pool);
    surro_put_text(design, "method", "lhs");
    surro_put_number(design, "n", PROBES);
    surro_put_number(design, "seed", 0);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_make_design(ctx, pool, design, runs->inputs, NULL, NULL, points);
}

/* Sets each column of `gaps` to a witness's predictions less the median of all. */
static surro_status measure_gaps(surro_context *ctx, const contest *field,
                                 candidate *const *witnesses, const surro_matrix *gaps)
{
    SURRO_SCRATCH(scratch);
    double *row = surro_doubles(scratch, gaps->columns, 1);
    surro_matrix points, mean;
    SURRO_TRY(draw_probes(ctx, scratch, field->runs, &points));
    for (size_t c = 0; c < gaps->columns; c++) {
        const surro_matrix column = surro_columns_view(gaps, c, 1);
        SURRO_TRY(surro_predict(ctx, scratch, witnesses[c]->model, 0, &points, &mean, NULL));
        surro_matrix_assign(&column, &mean);
    }
    for (size_t i = 0; i < PROBES; i++) {
        for (size_t c = 0; c < gaps->columns; c++) row[c] = *element(gaps, i, c);
        const double middle = median(row, gaps->columns);
        for (size_t c = 0; c < gaps->columns; c++) *element(gaps, i, c) -= middle;
    }
    return SURRO_OK;
}

surro_status find_strays(surro_context *ctx, const contest *field)
{
    SURRO_SCRATCH(scratch);
    candidate **witnesses = SURRO_NEW(scratch, candidate *, field->count);
    double *errors = surro_doubles(scratch, field->count, 1);
    surro_matrix gaps = surro_matrix_new(scratch, PROBES, field->count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t count = 0, in_the_running = 0;
    for (candidate *entrant = field->candidates; entrant < field->candidates + field->count;
         entrant++) {
        errors[count] = entrant->residuals ? entrant->rel_mse : entrant->loo;
        if (isfinite(errors[count])) witnesses[count++] = entrant;
        in_the_running += is_in_the_running(entrant);
    }
    if (count < FEWEST_WITNESSES || !has_tails(field->runs->inputs)) return SURRO_OK;
    gaps.columns = count;
    SURRO_TRY(measure_gaps(ctx, field, witnesses, &gaps));
    const double typical = median(errors, count),
                 sd = surro_deviation(field->runs->y.values, field->runs->y.rows);
    for (size_t c = 0; c < count && in_the_running > 1; c++) {
        const double gap =
            dot(surro_column(&gaps, c), surro_column(&gaps, c), PROBES) / PROBES / sd / sd;
        if (!is_in_the_running(witnesses[c]) || witnesses[c]->is_exact) continue;
        if (gap < fmax(LEAST_GAP, GAP_OVER_ERRORS * (witnesses[c]->rel_mse + typical))) continue;
        witnesses[c]->remark = "left out: it strays from the others in the inputs' tails";
        in_the_running--;
    }
    return SURRO_OK;
}

surro_status note_unchecked_tails(surro_context *ctx, const surro_surrogate *surrogate)
{
    const blend *model = surrogate->base.state;
    const surro_matrix *y = &surrogate->runs->y;
    if (!model->residuals || !has_tails(surrogate->runs->inputs)) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const surro_matrix mean = surro_matrix_new(scratch, PROBES, 1),
                       variance = surro_matrix_new(scratch, PROBES, 1);
    surro_matrix points;
    SURRO_TRY(draw_probes(ctx, scratch, surrogate->runs, &points));
    SURRO_TRY(blend_predict_variance(ctx, surrogate, &points, &mean, &variance));
    const double total = pow(surro_deviation(y->values, y->rows), 2),
                 expected = surro_mean(variance.values, PROBES);
    if (expected > 1e-4 * total && expected > GAP_OVER_ERRORS *
                                                  dot(model->residuals, model->residuals, y->rows) /
                                                  (double)y->rows)
        surro_note(ctx,
                   "the inputs' laws reach beyond the runs, where cross-validation cannot look; "
                   "over the whole "
                   "laws, the model's variances suggest a relative MSE of %.1g",
                   expected / total);
    return SURRO_OK;
}
