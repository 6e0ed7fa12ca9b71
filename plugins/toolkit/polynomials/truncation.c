#include "polynomials/truncation.h"

#include "linalg/blas.h"

#include <math.h>
#include <stdlib.h>

/* A term is in the set if the costs of its degrees, (degree / limit)^q, sum to at most 1. */
typedef struct budget {
    const truncation *set;
    size_t most_inputs;
    double cost[HIGHEST_DEGREE + 1];
} budget;

#define WHOLE_BUDGET (1 + 1e-12)

static budget budget_of(const truncation *set)
{
    budget limits = {set, smaller(set->inputs, set->interactions), {0}};
    for (size_t k = 1; k <= set->degree; k++)
        limits.cost[k] = is_dimensional(set) ? 0 : pow((double)k / (double)set->degree, set->q);
    return limits;
}

/* The ways to give degrees from 1 to `degree` to some of the inputs that have none yet. */
static double count_from(const budget *limits, size_t degree, size_t used, double left)
{
    if (degree == 0 || used == limits->most_inputs) return 1;
    double count = 0, placements = 1; /* of `taken` inputs with this degree among those free */
    for (size_t taken = 0; used + taken <= limits->most_inputs && left >= 0; taken++) {
        count += placements * count_from(limits, degree - 1, used + taken, left);
        placements =
            placements * (double)(limits->set->inputs - used - taken) / (double)(taken + 1);
        left -= limits->cost[degree];
    }
    return count;
}

double count_terms(const truncation *set)
{
    const budget limits = budget_of(set);
    if (!is_dimensional(set)) return count_from(&limits, set->degree, 0, WHOLE_BUDGET);
    double count = 1, of_order = 1;
    for (size_t order = 1; order <= limits.most_inputs; order++) {
        of_order = of_order * (double)((set->inputs - order + 1) * set->degree) / (double)order;
        count += of_order;
    }
    return count;
}

typedef struct listing {
    const budget *limits; /* of each set; those before `current` are listed already */
    size_t current;
    surro_factor *term;
    surro_terms *terms; /* NULL while counting */
    size_t count, factor_count;
} listing;

static bool is_in_set(const budget *limits, const surro_factor *term, size_t order)
{
    double cost = 0;
    for (size_t f = 0; f < order; f++)
        cost += term[f].degree <= limits->set->degree ? limits->cost[term[f].degree] : INFINITY;
    return order <= limits->most_inputs && cost <= WHOLE_BUDGET;
}

static void take_term(listing *list, size_t order)
{
    for (size_t i = 0; i < list->current; i++)
        if (is_in_set(&list->limits[i], list->term, order)) return;
    list->count++;
    list->factor_count += order;
    if (list->terms) terms_add(list->terms, list->term, order);
}

/* Takes the term so far, and every term that adds later inputs to it. */
static void list_from(listing *list, size_t order, double left)
{
    const budget *limits = &list->limits[list->current];
    const truncation *set = limits->set;
    take_term(list, order);
    if (order == limits->most_inputs || set->degree == 0 || limits->cost[1] > left) return;
    for (uint32_t input = order ? list->term[order - 1].input + 1 : 0; input < set->inputs; input++)
        for (uint32_t k = 1; k <= set->degree && limits->cost[k] <= left; k++) {
            list->term[order] = (surro_factor){input, k};
            list_from(list, order + 1, left - limits->cost[k]);
        }
}

static void list_sets(listing *list, size_t count)
{
    for (list->current = 0; list->current < count; list->current++)
        list_from(list, 0, WHOLE_BUDGET);
}

static int by_simplicity(const void *a, const void *b, void *terms)
{
    const size_t s = *(const size_t *)a, t = *(const size_t *)b;
    int order = compare_sizes(total_degree(terms, s), total_degree(terms, t));
    if (!order) order = compare_sizes(order_of(terms, s), order_of(terms, t));
    return order ? order : compare_sizes(s, t);
}

surro_status list_union(surro_context *ctx, surro_pool *pool, const truncation *sets, size_t count,
                        surro_terms *terms)
{
    SURRO_SCRATCH(scratch);
    budget *limits = SURRO_NEW(scratch, budget, count);
    listing list = {.limits = limits, .term = SURRO_NEW(scratch, surro_factor, sets->inputs)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < count; i++) limits[i] = budget_of(&sets[i]);
    list_sets(&list, count);
    surro_terms unsorted = terms_new(scratch, list.count, list.factor_count);
    size_t *order = SURRO_NEW(scratch, size_t, list.count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    list.terms = &unsorted;
    list_sets(&list, count);
    for (size_t t = 0; t < unsorted.count; t++) order[t] = t;
    qsort_r(order, unsorted.count, sizeof *order, by_simplicity, &unsorted);
    *terms = terms_pick(pool, &unsorted, order, unsorted.count);
    return surro_allocated(ctx, pool);
}

surro_status list_terms(surro_context *ctx, surro_pool *pool, const truncation *set,
                        surro_terms *terms)
{
    return list_union(ctx, pool, set, 1, terms);
}
