#include "offers.h"

#include "linalg/blas.h"

#include <stdlib.h>

static size_t largest_degree(const surro_terms *terms, size_t t)
{
    size_t degree = 0;
    for (size_t f = 0; f < order_of(terms, t); f++)
        if (factors_of(terms, t)[f].degree > degree) degree = factors_of(terms, t)[f].degree;
    return degree;
}

/* The paper leaves the order open. Simple terms must come first, or others take their place. */
static int by_turn(const void *a, const void *b, void *terms)
{
    const size_t s = *(const size_t *)a, t = *(const size_t *)b;
    int order = compare_sizes(order_of(terms, s), order_of(terms, t));
    if (!order) order = compare_sizes(total_degree(terms, s), total_degree(terms, t));
    if (!order) order = compare_sizes(largest_degree(terms, s), largest_degree(terms, t));
    return order ? order : compare_sizes(s, t);
}

surro_status offers_new(surro_context *ctx, surro_pool *pool, const surro_terms *terms,
                        offers *made)
{
    *made = (offers){terms, SURRO_NEW(pool, size_t, terms->count), terms->count};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t t = 0; t < terms->count; t++) {
        made->queue[t] = t;
        made->first_interaction += order_of(terms, t) < 2;
    }
    qsort_r(made->queue, made->count, sizeof *made->queue, by_turn, (void *)terms);
    return SURRO_OK;
}

static size_t count_inputs(const surro_terms *terms)
{
    size_t count = 0;
    for (size_t f = 0; f < terms->start[terms->count]; f++)
        if (terms->factors[f].input >= count) count = terms->factors[f].input + 1;
    return count;
}

/* The variance of the last input that is needed, from the largest down, to reach the share. */
static double least_needed(double *variances, size_t count, double share)
{
    double total = 0;
    for (size_t k = 0; k < count; k++) total += variances[k];
    sort_numbers(variances, count);
    size_t k = count - 1;
    for (double sum = variances[k]; k > 0 && sum < share * total;) sum += variances[--k];
    return variances[k];
}

static bool passes(const surro_terms *terms, size_t t, const double *variances, double least)
{
    for (size_t f = 0; f < order_of(terms, t); f++)
        if (variances[factors_of(terms, t)[f].input] < least) return false;
    return true;
}

surro_status screen_offers(surro_context *ctx, offers *list, const size_t *fitted,
                           const double *coefficients, size_t count, double share)
{
    if (list->first_interaction == list->count) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const size_t d = count_inputs(list->terms);
    double *variances = surro_doubles(scratch, d, 1);
    for (size_t k = 1; variances && k < count; k++)
        variances[factors_of(list->terms, fitted[k])->input] += coefficients[k] * coefficients[k];
    double *sorted = surro_duplicate(scratch, variances, variances ? d : 0, sizeof *variances);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const double least = least_needed(sorted, d, share);
    size_t kept = list->first_interaction;
    for (size_t i = kept; i < list->count; i++)
        if (passes(list->terms, list->queue[i], variances, least))
            list->queue[kept++] = list->queue[i];
    list->count = kept;
    return SURRO_OK;
}
