/* No run lies in the far tails of an input, nor just beyond the range of the runs, so
 * cross-validation cannot see a polynomial swing away there. But two models that are both right
 * cannot differ by much more than their errors. If they do, the one that goes further beyond the
 * runs' outputs is taken to be wrong. */
#include "auto.h"
#include "designs/seeded.h"
#include "linalg/blas.h"
#include "models/long_tail.h"

#include <math.h>

enum { TAIL_PROBES = 8192, NEARBY_PROBES = 2048, SERIAL_PROBES = 256 };
#define LEAST_GAP 0.005 /* of the output's variance: less than this does little harm */
#define GAP_OVER_ERRORS 4.0
#define USELESS_ERROR 0.5

static bool has_tails(const surro_inputs *inputs)
{
    for (size_t k = 0; k < inputs->count; k++)
        if (has_long_tail(inputs->laws[k])) return true;
    return false;
}

/* The mean squared distance of one model from another, at the points where it is the further beyond
 * the runs' outputs, over their variance. */
static double swing(const surro_matrix *y, const surro_matrix *own, const surro_matrix *other)
{
    double low = INFINITY, high = -INFINITY, squares = 0;
    for (size_t i = 0; i < y->rows; i++)
        low = fmin(low, y->values[i]), high = fmax(high, y->values[i]);
    const double sd = surro_deviation(y->values, y->rows);
    for (size_t i = 0; i < own->rows; i++) {
        const double value = own->values[i], rival = other->values[i];
        squares += pow(fmax(fmax(value - fmax(high, rival), fmin(low, rival) - value), 0) / sd, 2);
    }
    return squares / (double)own->rows;
}

/* A model that has learnt little stays near the mean, which is no virtue. And the maps of warped
 * Kriging go on straight, so where it goes far and fits best, the output most likely does too. */
static bool may_judge(const candidate *rival, const candidate *each)
{
    const bool is_steady = surro_is(each->spec, "method", "warped");
    return rival->rel_mse < fmax(2 * each->rel_mse, is_steady ? 0 : USELESS_ERROR);
}

static bool strays(const selection *choice, const surro_matrix *means, size_t c)
{
    const candidate *each = &choice->candidates[c];
    for (size_t other = 0; other < choice->count; other++) {
        const candidate *rival = &choice->candidates[other];
        if (other == c || !means[other].values || !may_judge(rival, each)) continue;
        const double gap = swing(&choice->runs->y, &means[c], &means[other]);
        if (gap > fmax(LEAST_GAP, GAP_OVER_ERRORS * (each->rel_mse + rival->rel_mse)) &&
            gap > swing(&choice->runs->y, &means[other], &means[c]))
            return true;
    }
    return false;
}

static surro_status judge(surro_context *ctx, const selection *choice, const surro_matrix *points,
                          const char *remark)
{
    SURRO_SCRATCH(scratch);
    surro_matrix *means = SURRO_NEW(scratch, surro_matrix, choice->count);
    size_t left = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t c = 0; c < choice->count; c++) left += is_in_the_running(&choice->candidates[c]);
    for (size_t c = 0; left > 1 && c < choice->count; c++)
        if (is_in_the_running(&choice->candidates[c]))
            SURRO_TRY(surro_predict(ctx, scratch, choice->candidates[c].model, 0, points, &means[c],
                                    NULL));
    for (size_t c = 0; left > 1 && c < choice->count; c++) {
        if (!means[c].values || choice->candidates[c].is_exact || !strays(choice, means, c))
            continue;
        set_aside(&choice->candidates[c], "left_out", remark);
        left--;
    }
    return SURRO_OK;
}

surro_status check_tails(surro_context *ctx, const selection *choice)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = choice->runs;
    bool is_slow = false;
    for (const candidate *each = choice->candidates; each < choice->candidates + choice->count;
         each++)
        is_slow |= each->model && surro_is_serial(each->model);
    surro_matrix points;
    if (has_tails(runs->inputs)) {
        SURRO_TRY(seeded_design(ctx, scratch, "lhs", TAIL_PROBES, 0, runs->inputs, &points));
        SURRO_TRY(judge(ctx, choice, &points,
                        "left out: it strays from the others in the inputs' tails"));
    }
    SURRO_TRY(
        surro_nearby_points(ctx, scratch, runs, is_slow ? SERIAL_PROBES : NEARBY_PROBES, &points));
    return judge(ctx, choice, &points, "left out: it strays from the others beside the runs");
}
