/* Forward selection that charges for complexity, then backward pruning.
 *
 * Plain greedy selection finds, among thousands of candidates, some that fit by chance, and its
 * leave-one-out error can be a hundred times too hopeful. So a term's gain is divided by one plus
 * its complexity, and a set of terms is scored by
 *
 *     log(corrected leave-one-out error) + 2 / n * sum of log(rank),
 *
 * where a term's rank counts the candidates that are no more complex: the price of pointing it out.
 */
#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "linalg/sweep.h"
#include "polynomials/terms.h"
#include <surro/toolkit/detail/vector.h>

#include <math.h>
#include <string.h>
#include <surro/plugin.h>

enum { PATIENCE = 10 }; /* steps without a lower score */
#define LEAST_NEW_SHARE 1e-8

typedef struct greedy {
    surro_pool *pool;
    const surro_matrix *columns;
    sweep candidates;
    least_squares fit;
    size_t *order;   /* the candidates in the fit */
    double *weight;  /* 1 / (1 + complexity); 0 once a candidate is taken or refused */
    double *price;   /* its part of the score */
    double *length2; /* of each candidate, and of its part that the fit does not span */
    double *new_length2;
    double *product; /* of each candidate with the residual */
    double
        refreshed_at; /* the residual's squared length when the products were last computed anew */
    double *work;
} greedy;

static size_t complexity(const surro_terms *terms, size_t t)
{
    return total_degree(terms, t) + 2 * order_of(terms, t);
}

static surro_status price_terms(surro_context *ctx, const surro_terms *terms, const greedy *search)
{
    SURRO_SCRATCH(scratch);
    size_t highest = 0;
    for (size_t t = 0; t < terms->count; t++)
        if (complexity(terms, t) > highest) highest = complexity(terms, t);
    double *rank = surro_doubles(scratch, highest + 1, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t t = 0; t < terms->count; t++) rank[complexity(terms, t)]++;
    for (size_t c = 1; c <= highest; c++) rank[c] += rank[c - 1];
    for (size_t t = 0; t < terms->count; t++) {
        search->weight[t] = 1 / (1 + (double)complexity(terms, t));
        search->price[t] = 2 * log(rank[complexity(terms, t)]) / (double)search->fit.n;
    }
    return SURRO_OK;
}

/* One pass over the candidates brings all up to date; a second, whenever the residual has shrunk so
 * much that the updated products would be mostly round-off. */
static bool take(const surro_context *ctx, greedy *search, size_t candidate)
{
    least_squares *fit = &search->fit;
    search->weight[candidate] = 0;
    if (!least_squares_add(fit, surro_column(search->columns, candidate), ONLY_VALIDATED))
        return false;
    const size_t k = fit->count - 1;
    search->order[k] = candidate;
    sweep_products(ctx, &search->candidates, surro_column(&fit->q, k), search->work);
    for (size_t j = 0; j < search->columns->columns; j++) {
        search->new_length2[j] -= search->work[j] * search->work[j];
        search->product[j] -= fit->projection[k] * search->work[j];
    }
    const double squares = surro_dot(fit->residual, fit->residual, fit->n);
    if (squares < 1e-8 * search->refreshed_at) {
        sweep_products(ctx, &search->candidates, fit->residual, search->product);
        search->refreshed_at = squares;
    }
    return true;
}

static surro_status start(surro_context *ctx, surro_pool *pool, const surro_selection *selection,
                          size_t most_terms, greedy *search)
{
    const size_t n = selection->columns.rows, count = selection->columns.columns;
    *search = (greedy){.pool = pool,
                       .columns = &selection->columns,
                       .fit = least_squares_new(pool, selection->y, n, most_terms),
                       .order = SURRO_NEW(pool, size_t, most_terms),
                       .weight = surro_doubles(pool, count, 1),
                       .price = surro_doubles(pool, count, 1),
                       .length2 = surro_doubles(pool, count, 1),
                       .new_length2 = surro_doubles(pool, count, 1),
                       .product = surro_doubles(pool, count, 1),
                       .refreshed_at = INFINITY,
                       .work = surro_doubles(pool, count, 1)};
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(price_terms(ctx, selection->terms, search));
    SURRO_TRY(sweep_new(ctx, pool, selection->terms, search->columns, &search->candidates));
    for (size_t j = 0; j < count; j++) {
        const double *column = surro_column(search->columns, j);
        search->length2[j] = search->new_length2[j] = surro_dot(column, column, n);
    }
    take(ctx, search, 0);
    return SURRO_OK;
}

typedef struct rating {
    const greedy *search;
    double *gains;
} rating;

SURRO_INLINE void find_gains(const greedy *search, double *gains)
{
    const double *weight = search->weight, *product = search->product, *length2 = search->length2,
                 *new_length2 = search->new_length2;
#pragma omp simd
    for (size_t j = 0; j < search->columns->columns; j++) {
        const double gain = weight[j] * product[j] * product[j] / new_length2[j];
        const double least_new = LEAST_NEW_SHARE * length2[j];
        gains[j] = new_length2[j] > least_new && gain > 0 ? gain : -INFINITY;
    }
}

SURRO_VECTORISED(rate_candidates, rating, find_gains(job->search, job->gains))

/* Takes the candidate with the largest weighted gain, if there is one. */
static surro_status take_best(surro_context *ctx, greedy *search, bool *taken)
{
    least_squares *fit = &search->fit;
    double *gains = search->work;
    for (*taken = false; !*taken && fit->count < fit->capacity;) {
        rate_candidates(ctx, &(rating){search, gains});
        size_t best = 0;
        double to_beat = 0;
        for (size_t j = 1; j < search->columns->columns; j++)
            if (gains[j] > to_beat) to_beat = gains[j] * (1 + 1e-9), best = j;
        if (best == 0) break;
        if (least_squares_needs_block(fit, surro_column(search->columns, best)))
            SURRO_TRY(
                least_squares_prepare_best(ctx, search->pool, fit, search->columns, gains, best));
        *taken = take(ctx, search, best);
    }
    return surro_check_cancelled(ctx);
}

static double log_error(double error)
{
    return log(fmax(error, ROUND_OFF_ERROR));
}

static double score_of(const greedy *search)
{
    double score = log_error(least_squares_corrected_loo(&search->fit));
    for (size_t k = 1; k < search->fit.count; k++) score += search->price[search->order[k]];
    return score;
}

/* Leaves the path in the selection's order, and the fit at the best point of it. */
static surro_status go_forward(surro_context *ctx, greedy *search, size_t most_inexact,
                               surro_selection *selection)
{
    size_t best = 1;
    double least = score_of(search);
    while (least_squares_loo(&search->fit) > ROUND_OFF_ERROR &&
           (selection->whole_path || search->fit.count < best + PATIENCE)) {
        bool taken = false;
        SURRO_TRY(take_best(ctx, search, &taken));
        if (!taken) break;
        const bool credible =
            search->fit.count <= most_inexact || least_squares_loo(&search->fit) <= ROUND_OFF_ERROR;
        if (credible && score_of(search) < least && search->fit.count <= best + PATIENCE)
            least = score_of(search), best = search->fit.count;
    }
    selection->ranked = search->fit.count;
    memcpy(selection->order, search->order, selection->ranked * sizeof *search->order);
    while (search->fit.count > best) least_squares_remove(&search->fit, search->fit.count - 1);
    return SURRO_OK;
}

/* Moves item k of a list behind item `last`. */
static void move_behind(size_t *list, size_t k, size_t last)
{
    const size_t item = list[k];
    memmove(list + k, list + k + 1, (last - k) * sizeof *list);
    list[last] = item;
}

/* While removing a term lowers the score, removes the one that lowers it most. */
static surro_status go_back(surro_context *ctx, greedy *search, surro_selection *selection)
{
    least_squares *fit = &search->fit;
    SURRO_TRY(least_squares_start_pruning(ctx, search->pool, fit));
    for (;;) {
        SURRO_TRY(surro_check_cancelled(ctx));
        size_t worst = 0;
        double least = log_error(least_squares_corrected_loo(fit));
        for (size_t k = 1; k < fit->count; k++) {
            const double without = log_error(least_squares_corrected_loo_without_one(fit, k)) -
                                   search->price[search->order[k]];
            if (without < least) least = without, worst = k;
        }
        if (worst == 0) return SURRO_OK;
        least_squares_remove(fit, worst);
        move_behind(search->order, worst, fit->count);
        move_behind(selection->order, worst, fit->count);
    }
}

static surro_status select_forward(surro_context *ctx, const surro_selector *selector,
                                   surro_selection *selection)
{
    SURRO_SCRATCH(scratch);
    const size_t n = selection->columns.rows;
    const surro_value *options = selector->base.options;
    const size_t half = (n + 1) / 2, asked = surro_get_size(options, "max_terms", half + PATIENCE);
    greedy search;
    SURRO_TRY(start(ctx, scratch, selection,
                    smaller(smaller(asked, n - 1), selection->columns.columns), &search));
    SURRO_TRY(go_forward(ctx, &search, surro_get_size(options, "max_terms", half), selection));
    SURRO_TRY(go_back(ctx, &search, selection));
    selection->kept = search.fit.count;
    selection->score = score_of(&search);
    return SURRO_OK;
}

static const surro_selector_table table = {sizeof table, select_forward, .weighs_terms = true};

static const surro_option options[] = {
    {"max_terms", SURRO_OPTION_INTEGER, NULL, "[1, 1e9]",
     "the most terms to take; half the runs, or a few more if they fit exactly"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SELECTOR, "forward", "greedy selection that favours simple terms, then prunes", options,
     .selector = &table},
};

SURRO_PLUGIN(methods);
