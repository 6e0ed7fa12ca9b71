/* On how many of the points the structures are tuned, and with what weights they are averaged. */
#include "warped.h"

#include "linalg/blas.h"

#include <math.h>
#include <stdlib.h>
#include <surro/plugin/tasks.h>
#include <surro/random.h>

/* All structures are tuned on at most so many points. With more, the best go on to rounds of twice
 * as many, up to a limit beyond which the parameters hardly move. */
enum { MOST_FOR_ALL = 300, FEWEST_IN_A_ROUND = 200, MOST_TO_TUNE = 1000 };
enum { FIRST_SURVIVORS = 4, LATER_SURVIVORS = 2 };
/* With more points than this, a second member would cost more than it gains. */
enum { MOST_TO_AVERAGE = 2000 };
/* A fold stops early, which can only overstate the error. A round goes on from the one before. */
enum { MOST_ITERATIONS = 150, FOLD_ITERATIONS = 30, ROUND_WORK = 5000 };
#define LEAST_WEIGHT 0.2 /* of the largest */
#define LEAST_TO_GO_ON 1e-3

typedef struct ensemble {
    training data; /* with the points of the present round */
    tuned *fits;
    size_t count;
    size_t most_iterations;
    bool is_started;         /* by an earlier round */
    const tuned *parent;     /* in the pass for those with directions, else NULL */
    surro_matrix directions; /* the parent's */
} ensemble;

static surro_status tune_one(surro_context *ctx, size_t index, void *data)
{
    const ensemble *all = data;
    tuned *fit = &all->fits[index];
    if (!all->is_started && (all->parent != NULL) != (fit->theta.shape.directions > 0))
        return SURRO_OK;
    if (all->parent) start_from_parent(&fit->theta, &all->parent->theta, &all->directions);
    else if (!all->is_started) SURRO_TRY(start_on_grid(ctx, &all->data, &fit->theta));
    const surro_status status = tune_structure(ctx, &all->data, all->most_iterations, fit);
    fit->has_failed = status == SURRO_NUMERIC;
    return fit->has_failed ? SURRO_OK : status;
}

static surro_status tune_round(surro_context *ctx, ensemble all)
{
    SURRO_SCRATCH(scratch);
    SURRO_TRY(surro_parallel(ctx, "tuning maps", all.count, tune_one, &all));
    if (all.is_started || !all.fits[all.count - 1].theta.shape.directions) return SURRO_OK;
    if (all.fits->has_failed) {
        for (tuned *fit = all.fits; fit < all.fits + all.count; fit++)
            fit->has_failed |= fit->theta.shape.directions > 0;
        return SURRO_OK;
    }
    all.parent = all.fits;
    SURRO_TRY(leading_directions(ctx, scratch, &all.data, &all.parent->theta, &all.directions));
    return surro_parallel(ctx, "tuning directions", all.count, tune_one, &all);
}

static int by_weight(const void *a, const void *b)
{
    const tuned *first = a, *second = b;
    return (first->weight < second->weight) - (first->weight > second->weight);
}

/* Evidence to the power -2/n and the squared residual each measure a squared error, the first with
 * less scatter. A weight is 1 over the first squared times the second. The evidence itself would
 * give all to one member, and lose what averaging gains. */
static double log_weight(const tuned *fit, size_t points)
{
    if (fit->has_failed || fit->is_start) return -INFINITY;
    return 4 * fit->evidence / (double)points - 2 * log(fit->loo + 1e-300);
}

/* Keeps the heaviest `most` of those that have the share `least` of the largest weight. */
static surro_status weigh(surro_context *ctx, ensemble *all, size_t most, double least)
{
    tuned *fits = all->fits;
    for (size_t m = 0; m < all->count; m++)
        fits[m].weight = log_weight(&fits[m], all->data.points.count);
    qsort(fits, all->count, sizeof *fits, by_weight);
    const double largest = fits->weight;
    if (!isfinite(largest)) return SURRO_FAIL(ctx, SURRO_NUMERIC, "the likelihood is not finite");
    double total = 0;
    size_t count = 0;
    for (; count < smaller(most, all->count) && fits[count].weight > largest + log(least); count++)
        total += fits[count].weight = exp(fits[count].weight - largest);
    for (size_t m = 0; m < count; m++) fits[m].weight /= total;
    all->count = count;
    return SURRO_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most three rounds */
static surro_status tune_in_rounds(surro_context *ctx, ensemble *all, size_t n)
{
    if (n > MOST_FOR_ALL) {
        const size_t before = n / 2 > FEWEST_IN_A_ROUND ? n / 2 : FEWEST_IN_A_ROUND;
        SURRO_TRY(tune_in_rounds(ctx, all, before));
        SURRO_TRY(weigh(ctx, all, before > MOST_FOR_ALL ? LATER_SURVIVORS : FIRST_SURVIVORS,
                        LEAST_TO_GO_ON));
        all->is_started = true;
        all->most_iterations = ROUND_WORK / n;
    }
    all->data.points.count = n;
    return tune_round(ctx, *all);
}

surro_status tune_ensemble(surro_context *ctx, const surro_surrogate *surrogate, warped *model)
{
    SURRO_SCRATCH(scratch);
    const size_t n = model->points.count;
    ensemble all = {{surrogate->runs, model->points, smaller(n, MOST_TO_TUNE)},
                    model->fits,
                    model->count,
                    surrogate->whole ? FOLD_ITERATIONS : MOST_ITERATIONS};
    size_t *order = all.data.points.used = SURRO_NEW(scratch, size_t, n);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_random random =
        surro_random_stream(surro_get_size(surrogate->base.options, "seed", 0), 1);
    surro_random_permutation(&random, order, n);
    for (size_t i = 0; i < n; i++) order[i] = model->points.used[order[i]];
    SURRO_TRY(tune_in_rounds(ctx, &all, all.data.mapped));
    SURRO_TRY(weigh(ctx, &all, n > MOST_TO_AVERAGE ? 1 : all.count, LEAST_WEIGHT));
    model->count = all.count;
    return SURRO_OK;
}
