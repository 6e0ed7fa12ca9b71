/* No run lies in the far tails of an unbounded input, so cross-validation cannot see a polynomial
 * swing away there. But two models that are both right cannot differ by more than their errors: one
 * that is far from most others, under the inputs' laws, is wrong by about that much. */
#include "auto.h"
#include "numerics/linear.h"

#include <math.h>

enum { PROBES = 8192, FEWEST_WITNESSES = 3 };
#define LEAST_GAP 0.005 /* of the output's variance: less than this does little harm */
#define GAP_OVER_ERRORS 4.0

static double median(double *values, size_t count)
{
    sort_numbers(values, count);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static bool has_tails(const surro_inputs *inputs)
{
    for (size_t k = 0; k < inputs->count; k++)
        if (isinf(inputs->laws[k]->lower) || isinf(inputs->laws[k]->upper)) return true;
    return false;
}

/* Sets each column of `gaps` to a witness's predictions less the median of all. */
static surro_status measure_gaps(surro_context *ctx, const contest *field,
                                 candidate *const *witnesses, const surro_matrix *gaps)
{
    SURRO_SCRATCH(scratch);
    surro_value *design = surro_new_map(scratch);
    surro_put_text(design, "method", "lhs");
    surro_put_number(design, "n", PROBES);
    surro_put_number(design, "seed", (double)field->seed);
    double *row = surro_doubles(scratch, gaps->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix points, mean;
    SURRO_TRY(surro_make_design(ctx, scratch, design, field->runs->inputs, NULL, NULL, &points));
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
    gaps.columns = 0;
    for (candidate *entrant = field->candidates; entrant < field->candidates + field->count;
         entrant++)
        if (entrant->residuals)
            errors[gaps.columns] = entrant->rel_mse, witnesses[gaps.columns++] = entrant;
    if (gaps.columns < FEWEST_WITNESSES || !has_tails(field->runs->inputs)) return SURRO_OK;
    SURRO_TRY(measure_gaps(ctx, field, witnesses, &gaps));
    const double typical = median(errors, gaps.columns),
                 sd = surro_deviation(field->runs->y.values, field->runs->y.rows);
    size_t left = gaps.columns;
    for (size_t c = 0; c < gaps.columns && left > 1; c++) {
        const double gap =
            dot(surro_column(&gaps, c), surro_column(&gaps, c), PROBES) / PROBES / sd / sd;
        if (gap < fmax(LEAST_GAP, GAP_OVER_ERRORS * (witnesses[c]->rel_mse + typical))) continue;
        witnesses[c]->remark = "left out: it strays from the others in the inputs' tails";
        left--;
    }
    return SURRO_OK;
}
