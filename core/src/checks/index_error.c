/* The model's error in its moments and indices, in closed form from the size of that error.
 *
 * An index is the squared sine of the angle between the function and a subspace. An error of
 * relative variance e that is spread over n independent patches turns that angle by about sqrt(e /
 * n); one in a region without runs is a single patch. The error's own variance also joins the
 * whole, which lowers the first-order indices, and much of it is interaction, which raises the
 * total ones.
 *
 * The factors are those at which 35 test functions gave about 90% coverage; the benchmark `honesty`
 * has 20 of them. */
#include "checks/index_error.h"

#include "checks/error_size.h"
#include "checks/reach.h"

#include <math.h>

#define TURN 1.8         /* of the angle, in sqrt(e / n) */
#define REMOTE_TURN 0.25 /* the same for the error out of reach, in sqrt(e) */
#define DILUTION 0.3     /* of a first-order index, in e */
#define INTERACTION 0.7  /* gained by a total index S, in e sqrt(S) */
#define REMOTE_INTERACTION 0.3

/* Variances, over that of the model. */
typedef struct error_parts {
    double near, remote; /* within reach of the runs, and beyond */
    double patches;      /* near, with the noise, over the number of independent runs */
    double
        kurtosis; /* of the output, over a normal one's: errors are largest where it is extreme */
} error_parts;

static error_parts parts_of(const error_size *size, double run_variance, double variance)
{
    if (!size->is_known) return (error_parts){1, 1, 1, 1};
    const double unit = run_variance / (variance > 0 ? variance : run_variance),
                 near =
                     unit * sqrt((size->held_out.value - size->noise) * fmin(size->expected, 1e6));
    return (error_parts){near, unit * size->remote, (near + unit * size->noise) / size->runs,
                         fmax(size->of_outputs * size->runs / 3, 0.5)};
}

/* Independent errors add in squares, on either side. */
static void widen(surro_estimate *estimate, double down, double up)
{
    estimate->low = estimate->value - hypot(estimate->value - estimate->low, down);
    estimate->high = estimate->value + hypot(estimate->high - estimate->value, up);
}

static void widen_index(surro_estimate *index, const error_parts *error, bool is_total)
{
    if (!surro_is_carried(index)) return;
    const double near = error->near / (1 + error->near),
                 remote = error->remote / (1 + error->remote),
                 patches = error->patches / (1 + error->near),
                 share = fmin(fmax(index->value, 0), 1);
    const double angle = asin(sqrt(share)),
                 turn = hypot(TURN * sqrt(patches * sqrt(error->kurtosis)),
                              REMOTE_TURN * sqrt(remote));
    const double lost = is_total ? 0 : DILUTION * (near + remote) * share,
                 gained = is_total ? (INTERACTION * near * sqrt(share + patches) +
                                      REMOTE_INTERACTION * remote) *
                                         (1 - share)
                                   : 0;
    widen(index, share - pow(sin(fmax(angle - turn, 0)), 2) + lost,
          pow(sin(fmin(angle + turn, M_PI_2)), 2) - share + gained);
    index->low = fmin(fmax(index->low, 0), index->value),
    index->high = fmax(fmin(index->high, 1), index->value);
}

static void widen_each(surro_estimate *indices, size_t count, const error_parts *error,
                       bool is_total, bool has_intervals)
{
    for (surro_estimate *index = indices; indices && index < indices + count; index++) {
        if (!has_intervals && surro_is_carried(index)) index->low = index->high = index->value;
        widen_index(index, error, is_total);
    }
}

/* A surrogate is smoother than the truth, and misses the far tails: the sd errs on the low side. */
static void widen_moments(surro_indices *indices, const error_parts *error, double sd)
{
    const double patches = sqrt(error->patches * error->kurtosis), remote = sqrt(error->remote),
                 shift = sd * hypot(2.3 * sqrt(error->patches * sqrt(error->kurtosis)), remote);
    widen(&indices->mean_estimate, shift, shift);
    widen(&indices->sd_estimate, sd * hypot(1.8 * patches, 0.6 * remote),
          sd * (hypot(1 + hypot(4 * patches, remote), sqrt(error->near)) - 1));
    indices->sd_estimate.low = fmax(indices->sd_estimate.low, 0);
}

/* An input that the runs hold still has an index of exactly 0 if its distribution does too, and
 * else any. */
static void settle_constant_inputs(const surro_model *model, surro_indices *indices)
{
    for (size_t k = 0, next = 0; indices->first && k < model->inputs->count; k++) {
        if (next < model->active_inputs.count && model->active[next] == k) next++;
        else indices->first[k].high = indices->total[k].high = is_unvaried(model, k);
    }
}

surro_status add_model_error(surro_context *ctx, const surro_model *model, size_t output,
                             const surro_matrix *groups, surro_indices *indices)
{
    const error_size *size = NULL;
    SURRO_TRY(error_size_of(ctx, model, output, &size));
    const size_t d = model->inputs->count;
    const double run_variance =
        pow(surro_deviation(surro_column(&model->y, output), model->y.rows), 2);
    const error_parts error = parts_of(size, run_variance, indices->variance);
    widen_moments(indices, &error, sqrt(indices->variance > 0 ? indices->variance : run_variance));
    if (indices->has_model_error) return SURRO_OK;
    widen_each(indices->first, d, &error, false, indices->has_intervals);
    widen_each(indices->total, d, &error, true, indices->has_intervals);
    widen_each(indices->second, d * d, &error, true, indices->has_intervals);
    widen_each(indices->group_closed, groups->columns, &error, false, indices->has_intervals);
    widen_each(indices->group_total, groups->columns, &error, true, indices->has_intervals);
    for (size_t k = 0; indices->second && k < d; k++)
        indices->second[k * d + k] = (surro_estimate){0};
    settle_constant_inputs(model, indices);
    indices->has_intervals = indices->has_model_error = true;
    return SURRO_OK;
}
