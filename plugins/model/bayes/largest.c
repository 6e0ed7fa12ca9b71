/* The terms of largest variance. A term's cost is the logarithm of the largest variance over its
 * own, which is a sum over the inputs: so the terms within a budget can be walked directly, and
 * bisection finds the budget that admits enough of them. */
#include "linalg/dense.h"
#include "polynomials/terms.h"
#include "prior.h"

#include <math.h>
#include <stdlib.h>

/* Costs this close are a tie, which is kept whole so that equal inputs are treated equally. */
#define TIE 1e-9
/* A tie that would go beyond this is left out whole. */
enum { MOST_TERMS = 32768 };

typedef struct choice {
    double cost;
    size_t function;
} choice;

typedef struct walk {
    const prior *p;
    size_t inputs;
    choice **choices;  /* for each input, its functions by rising cost */
    size_t *functions; /* of the term in hand */
    size_t limit;      /* the walk ends once it has counted so many */
    size_t count;
    double weight; /* the sum of exp(-cost) */
    void (*visit)(const struct walk *w, void *data);
    void *data;
} walk;

static int by_cost(const void *a, const void *b)
{
    const choice *first = a, *second = b;
    if (first->cost != second->cost) return first->cost < second->cost ? -1 : 1;
    return first->function < second->function ? -1 : 1;
}

static surro_status start_walk(surro_context *ctx, surro_pool *pool, const prior *p, walk *w)
{
    const size_t d = p->made_from.inputs->count;
    *w = (walk){p, d, SURRO_NEW(pool, choice *, d), SURRO_NEW(pool, size_t, d)};
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < d; k++) {
        const surro_matrix *variances = &p->spectra[k].variances;
        choice *own = w->choices[k] = SURRO_NEW(pool, choice, variances->rows);
        SURRO_TRY(surro_allocated(ctx, pool));
        for (size_t f = 0; f < variances->rows; f++)
            own[f] = (choice){-log(variances->values[f]), f};
        qsort(own, variances->rows, sizeof *own, by_cost);
        for (size_t f = variances->rows; f-- > 0;) own[f].cost -= own[0].cost;
        w->functions[k] = own[0].function;
    }
    return SURRO_OK;
}

/* The term in hand, then all that differ from it in the inputs from `first` on. */
static void descend(walk *w, size_t first, double cost, double budget)
{
    w->count++;
    w->weight += exp(-cost);
    if (w->visit) w->visit(w, w->data);
    for (size_t k = first; k < w->inputs; k++) {
        const choice *own = w->choices[k];
        const size_t count = w->p->spectra[k].variances.rows;
        for (size_t f = 1; f < count && w->count < w->limit && cost + own[f].cost <= budget; f++) {
            w->functions[k] = own[f].function;
            descend(w, k + 1, cost + own[f].cost, budget);
        }
        w->functions[k] = own[0].function;
    }
}

static size_t count_within(walk *w, double budget, size_t limit)
{
    w->count = 0, w->weight = 0, w->limit = limit;
    descend(w, 0, 0, budget);
    return w->count;
}

/* The cost of the term of this rank, or more than any if there are not so many. */
static double cost_of_rank(walk *w, size_t rank)
{
    double low = 0, high = 1;
    for (size_t k = 0; k < w->inputs; k++)
        high += w->choices[k][w->p->spectra[k].variances.rows - 1].cost;
    for (int i = 0; i < 60; i++) {
        const double middle = (low + high) / 2;
        *(count_within(w, middle, rank) < rank ? &low : &high) = middle;
    }
    return high;
}

static void count_factors(const walk *w, void *count)
{
    for (size_t k = 0; k < w->inputs; k++) *(size_t *)count += w->functions[k] > 0;
}

typedef struct harvest {
    prior *p;
    surro_factor *factors; /* room for one term */
    bool of_trend;
} harvest;

static void keep_term(const walk *w, void *data)
{
    const harvest *job = data;
    size_t order = 0;
    double variance = 1;
    bool is_trend = true;
    for (size_t k = 0; k < w->inputs; k++) {
        const size_t function = w->functions[k];
        if (function > 0) job->factors[order++] = (surro_factor){(uint32_t)k, (uint32_t)function};
        variance *= w->p->spectra[k].variances.values[function];
        is_trend = is_trend && function <= w->p->spectra[k].degree;
    }
    if (order == 0 || is_trend != job->of_trend) return;
    job->p->variances[job->p->terms.count] = variance;
    terms_add(&job->p->terms, job->factors, order);
}

/* Unless the user has said how many terms to keep, each input gets one of its own, however weak a
 * fit has made it: then it has indices. */
static void keep_each_input(prior *p)
{
    const recipe *r = &p->made_from;
    if (surro_get(r->options, "terms") || surro_get(r->options, "preset")) return;
    for (size_t k = 0; k < r->inputs->count; k++) {
        const spectrum *s = &p->spectra[k];
        size_t t = 0;
        while (t < p->terms.count &&
               !(order_of(&p->terms, t) == 1 && factors_of(&p->terms, t)->input == k))
            t++;
        if (t < p->terms.count || s->degree + 1 == s->variances.rows) continue;
        p->variances[t] = s->variances.values[s->degree + 1];
        terms_add(&p->terms, &(surro_factor){(uint32_t)k, (uint32_t)s->degree + 1}, 1);
    }
}

surro_status truncate_prior(surro_context *ctx, surro_pool *pool, prior *p)
{
    SURRO_SCRATCH(scratch);
    walk w;
    harvest job = {p, SURRO_NEW(scratch, surro_factor, p->made_from.inputs->count), true};
    SURRO_TRY(start_walk(ctx, scratch, p, &w));
    double budget = cost_of_rank(&w, p->made_from.wanted) + TIE;
    if (count_within(&w, budget, MOST_TERMS) == MOST_TERMS) budget -= 2 * TIE;
    size_t factor_count = w.inputs;
    w.visit = count_factors, w.data = &factor_count;
    const size_t count = count_within(&w, budget, MOST_TERMS) + 1 + w.inputs;
    p->terms = terms_new(pool, count, factor_count);
    p->variances = surro_doubles(pool, count, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    terms_add(&p->terms, job.factors, 0); /* the constant, whatever its rank */
    p->variances[0] = 1;
    w.visit = keep_term, w.data = &job;
    count_within(&w, budget, MOST_TERMS);
    p->flat = p->terms.count;
    job.of_trend = false;
    count_within(&w, budget, MOST_TERMS);
    keep_each_input(p);
    return SURRO_OK;
}

surro_status captured_share(surro_context *ctx, const prior *p, size_t count, double *share)
{
    SURRO_SCRATCH(scratch);
    walk w;
    SURRO_TRY(start_walk(ctx, scratch, p, &w));
    const double cost = cost_of_rank(&w, count);
    const size_t larger = count_within(&w, cost - TIE, count);
    *share = w.weight + (double)(count - larger) * exp(-cost);
    for (size_t k = 0; k < w.inputs; k++) {
        const surro_matrix *variances = &p->spectra[k].variances;
        *share *= variances->values[w.choices[k][0].function] /
                  sum_of(variances->values, variances->rows);
    }
    *share = fmin(*share, 1);
    return SURRO_OK;
}
