/* No run lies in the far tails of an input, nor just beyond the range of the runs, so
 * cross-validation cannot see a polynomial swing away there. But two models that are both right
 * cannot differ by more than their errors: one that is far from most others is wrong by about that
 * much. */
#include "auto.h"
#include "designs/seeded.h"
#include "linalg/blas.h"
#include "models/long_tail.h"

#include <math.h>

enum { TAIL_PROBES = 8192, NEARBY_PROBES = 2048, SERIAL_PROBES = 256, FEWEST_WITNESSES = 3 };
#define LEAST_GAP 0.005 /* of the output's variance: less than this does little harm */
#define GAP_OVER_ERRORS 4.0

static bool has_tails(const surro_inputs *inputs)
{
    for (size_t k = 0; k < inputs->count; k++)
        if (has_long_tail(inputs->laws[k])) return true;
    return false;
}

typedef struct jury {
    candidate **witnesses;
    size_t count, in_the_running;
    double typical_error;
} jury;

/* A column of predictions for each witness, and a last one of their medians. */
static surro_status hear_witnesses(surro_context *ctx, const jury *panel,
                                   const surro_matrix *points, const surro_matrix *said)
{
    SURRO_SCRATCH(scratch);
    double *row = surro_doubles(scratch, panel->count, 1);
    for (size_t c = 0; c < panel->count; c++) {
        const surro_matrix column = surro_columns_view(said, c, 1);
        surro_matrix mean;
        SURRO_TRY(surro_predict(ctx, scratch, panel->witnesses[c]->model, 0, points, &mean, NULL));
        surro_matrix_assign(&column, &mean);
    }
    for (size_t i = 0; i < said->rows; i++) {
        for (size_t c = 0; c < panel->count; c++) row[c] = *element(said, i, c);
        *element(said, i, panel->count) = sorted_median(row, panel->count);
    }
    return SURRO_OK;
}

/* The others' errors excuse a gap, but not a swing far out of the runs' range from well within it.
 */
static bool diverges(const surro_matrix *y, const jury *panel, const surro_matrix *said, size_t c)
{
    double low = INFINITY, high = -INFINITY, gap = 0, swing = 0;
    for (size_t i = 0; i < y->rows; i++)
        low = fmin(low, y->values[i]), high = fmax(high, y->values[i]);
    const double centre = (low + high) / 2, range = high - low,
                 sd = surro_deviation(y->values, y->rows);
    for (size_t i = 0; i < said->rows; i++) {
        const double own = *element(said, i, c), middle = *element(said, i, panel->count),
                     square = pow((own - middle) / sd, 2) / (double)said->rows;
        gap += square;
        if (fabs(own - centre) > 0.75 * range && fabs(own - middle) > range / 2 &&
            fabs(middle - centre) < 0.55 * range)
            swing += square;
    }
    const double error = panel->witnesses[c]->rel_mse;
    return gap > fmax(LEAST_GAP, GAP_OVER_ERRORS * (error + panel->typical_error)) ||
           (error > LEAST_GAP && swing > error);
}

static surro_status judge(surro_context *ctx, const surro_runs *runs, jury *panel,
                          const surro_matrix *points, const char *remark)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix said = surro_matrix_new(scratch, points->rows, panel->count + 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(hear_witnesses(ctx, panel, points, &said));
    for (size_t c = 0; c < panel->count && panel->in_the_running > 1; c++) {
        candidate *witness = panel->witnesses[c];
        if (!is_in_the_running(witness) || witness->is_exact ||
            !diverges(&runs->y, panel, &said, c))
            continue;
        set_aside(witness, "left_out", remark);
        panel->in_the_running--;
    }
    return SURRO_OK;
}

surro_status check_tails(surro_context *ctx, const selection *choice)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = choice->runs;
    jury panel = {SURRO_NEW(scratch, candidate *, choice->count)};
    double *errors = surro_doubles(scratch, choice->count, 1);
    bool is_slow = false;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (candidate *each = choice->candidates; each < choice->candidates + choice->count; each++) {
        errors[panel.count] = each->residuals ? each->rel_mse : each->loo;
        if (isfinite(errors[panel.count])) panel.witnesses[panel.count++] = each;
        panel.in_the_running += is_in_the_running(each);
        is_slow |= each->model && surro_is_serial(each->model);
    }
    if (panel.count < FEWEST_WITNESSES) return SURRO_OK;
    panel.typical_error = sorted_median(errors, panel.count);
    surro_matrix points;
    if (has_tails(runs->inputs)) {
        SURRO_TRY(seeded_design(ctx, scratch, "lhs", TAIL_PROBES, 0, runs->inputs, &points));
        SURRO_TRY(judge(ctx, runs, &panel, &points,
                        "left out: it strays from the others in the inputs' tails"));
    }
    SURRO_TRY(
        surro_nearby_points(ctx, scratch, runs, is_slow ? SERIAL_PROBES : NEARBY_PROBES, &points));
    return judge(ctx, runs, &panel, &points, "left out: it strays from the others beside the runs");
}
