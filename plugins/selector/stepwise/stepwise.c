/* Stepwise regression, Algorithms 2 and 3 of Cortesi et al.: fit the terms of one input and prune
 * them, then offer each interaction once, and prune after every offer. Where the paper solves each
 * regression anew, this updates one factorisation: O(n P) an offer or a removal. */
#include "offers.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"

#include <math.h>
#include <string.h>
#include <surro/plugin.h>

/* Factorising anew after this many removals for each term adds little to their cost. */
enum { REMOVALS_PER_REFIT = 4 };

typedef struct stepwise stepwise;
typedef void pruning(stepwise *search);

struct stepwise {
    const surro_selection *selection;
    pruning *prune;
    double threshold, target_error;
    least_squares fit;
    size_t *fitted; /* the candidates in the fit */
    double *coefficients;
    size_t removals; /* since the last refit */
};

static bool add(stepwise *search, size_t candidate)
{
    const double *column = surro_column(&search->selection->columns, candidate);
    if (!least_squares_add(&search->fit, column, ONLY_VALIDATED)) return false;
    search->fitted[search->fit.count - 1] = candidate;
    return true;
}

static void drop(stepwise *search, size_t k)
{
    least_squares_remove(&search->fit, k);
    memmove(search->fitted + k, search->fitted + k + 1,
            (search->fit.count - k) * sizeof *search->fitted);
    search->removals++;
}

static void refit(stepwise *search)
{
    const size_t count = search->fit.count;
    least_squares_clear(&search->fit, search->selection->y);
    for (size_t k = 0; k < count; k++) add(search, search->fitted[k]);
    search->removals = 0;
}

/* Algorithm 2: all terms are judged by the same coefficients. */
static void prune_by_variance(stepwise *search)
{
    const double *c = search->coefficients;
    least_squares_coefficients(&search->fit, search->coefficients);
    const double least = search->threshold * surro_dot(c + 1, c + 1, search->fit.count - 1);
    for (size_t k = search->fit.count - 1; k > 0; k--)
        if (c[k] * c[k] < least) drop(search, k);
}

/* Algorithm 3: each term, from the oldest on, is judged by the fit that the removals before it have
 * left. The output has variance 1, so the error is 1 - Q2. */
static void prune_by_error(stepwise *search)
{
    const least_squares *fit = &search->fit;
    double error = least_squares_loo(fit);
    for (size_t k = 1; k < fit->count;) {
        if (least_squares_loo_without_one(fit, k) - error < search->threshold) {
            drop(search, k);
            error = least_squares_loo(fit);
        } else k++;
    }
}

static bool meets_target(const stepwise *search)
{
    return search->target_error > 0 && least_squares_loo(&search->fit) <= search->target_error;
}

static surro_status offer_each(surro_context *ctx, stepwise *search, const size_t *candidates,
                               size_t count)
{
    for (size_t i = 0; i < count && !meets_target(search); i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        if (add(search, candidates[i]) && !meets_target(search)) search->prune(search);
        if (search->removals > REMOVALS_PER_REFIT * search->fit.count) refit(search);
    }
    return SURRO_OK;
}

/* All at once, as in the paper, if the runs allow. */
static surro_status fit_single_inputs(surro_context *ctx, stepwise *search, const offers *list)
{
    add(search, 0);
    if (list->first_interaction > search->fit.capacity)
        return offer_each(ctx, search, list->queue + 1, list->first_interaction - 1);
    for (size_t i = 1; i < list->first_interaction; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        add(search, list->queue[i]);
    }
    return SURRO_OK;
}

/* The order of entry says nothing of a term's worth, so they are ranked by their variance. */
static void rank_terms(const stepwise *search, surro_selection *selection)
{
    double *c = search->coefficients;
    least_squares_coefficients(&search->fit, c);
    selection->kept = selection->ranked = search->fit.count;
    selection->order[0] = 0;
    for (size_t place = 1; place < selection->kept; place++) {
        size_t largest = 1;
        for (size_t k = 2; k < selection->kept; k++)
            if (isnan(c[largest]) || fabs(c[k]) > fabs(c[largest])) largest = k;
        selection->order[place] = search->fitted[largest];
        c[largest] = NAN;
    }
}

static surro_status start(surro_context *ctx, surro_pool *pool, const surro_value *options,
                          const surro_selection *selection, pruning *prune, stepwise *search)
{
    const size_t n = selection->columns.rows;
    const size_t most = smaller(smaller(n > 3 ? n - 2 : 1, selection->columns.columns),
                                surro_get_size(options, "max_terms", n));
    *search = (stepwise){
        .selection = selection,
        .prune = prune,
        .threshold = surro_get_number(options, "threshold"),
        .target_error = surro_get(options, "target") ? 1 - surro_get_number(options, "target") : 0,
        .fit = (prune == prune_by_error ? least_squares_with_dual
                                        : least_squares_new)(pool, selection->y, n, most),
        .fitted = SURRO_NEW(pool, size_t, most),
        .coefficients = surro_doubles(pool, most, 1)};
    return surro_allocated(ctx, pool);
}

static surro_status select_stepwise(surro_context *ctx, const surro_value *options,
                                    surro_selection *selection, pruning *prune)
{
    SURRO_SCRATCH(scratch);
    stepwise search;
    offers list;
    SURRO_TRY(start(ctx, scratch, options, selection, prune, &search));
    SURRO_TRY(offers_new(ctx, scratch, selection->terms, &list));
    SURRO_TRY(fit_single_inputs(ctx, &search, &list));
    if (surro_get(options, "screening")) {
        least_squares_coefficients(&search.fit, search.coefficients);
        SURRO_TRY(screen_offers(ctx, &list, search.fitted, search.coefficients, search.fit.count,
                                surro_get_number(options, "screening")));
    }
    prune(&search);
    SURRO_TRY(offer_each(ctx, &search, list.queue + list.first_interaction,
                         list.count - list.first_interaction));
    rank_terms(&search, selection);
    return SURRO_OK;
}

static surro_status select_by_variance(surro_context *ctx, const surro_selector *selector,
                                       surro_selection *selection)
{
    return select_stepwise(ctx, selector->base.options, selection, prune_by_variance);
}

static surro_status select_by_error(surro_context *ctx, const surro_selector *selector,
                                    surro_selection *selection)
{
    return select_stepwise(ctx, selector->base.options, selection, prune_by_error);
}

static const surro_selector_table by_variance = {sizeof by_variance, select_by_variance};
static const surro_selector_table by_error = {sizeof by_error, select_by_error};

// clang-format off
#define STEPWISE_OPTIONS \
    {"screening", SURRO_OPTION_NUMBER, NULL, "(0, 1]", "only the inputs that make up this share of the main effects may interact; all may"}, \
    {"max_terms", SURRO_OPTION_INTEGER, NULL, "[1, 1e9]", "the most terms at any time; two less than the runs"}
// clang-format on

static const surro_option variance_options[] = {
    {"threshold", SURRO_OPTION_NUMBER, "1e-5", "[0, 1)",
     "a term leaves if its share of the variance is less"},
    STEPWISE_OPTIONS,
    {0},
};

static const surro_option error_options[] = {
    {"threshold", SURRO_OPTION_NUMBER, "1e-8", "[0, 1)",
     "a term leaves if it adds less to the leave-one-out Q2"},
    {"target", SURRO_OPTION_NUMBER, NULL, "(0, 1)",
     "the leave-one-out Q2 at which to stop; every candidate is tried"},
    STEPWISE_OPTIONS,
    {0},
};

static const surro_method methods[] = {
    {SURRO_SELECTOR, "stepwise_variance",
     "tries each term once, and prunes those with little variance", variance_options,
     .selector = &by_variance, .examples = "[{}, {\"threshold\": 1e-6, \"max_terms\": 20}]"},
    {SURRO_SELECTOR, "stepwise_error",
     "tries each term once, and prunes those that do not lower the leave-one-out error",
     error_options, .selector = &by_error, .examples = "[{}, {\"target\": 0.999999}]"},
};

SURRO_PLUGIN(methods);
