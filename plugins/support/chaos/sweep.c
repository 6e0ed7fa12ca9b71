#include "chaos/sweep.h"

#include "chaos/terms.h"
#include "numerics/linear.h"
#include "numerics/vector.h"

#include <stdlib.h>
#include <string.h>

enum { LANES = 16, ROWS_AT_ONCE = 256 };

/* The steps take the terms in dictionary order, where each follows the one that it extends. */
typedef struct sweep_step {
    size_t term;
    size_t depth;  /* how many factors come before its last */
    size_t factor; /* the column of that last one */
    bool is_extended;
} sweep_step;

static size_t shared_factors(const surro_terms *terms, size_t s, size_t t)
{
    const size_t most = smaller(order_of(terms, s), order_of(terms, t));
    const surro_factor *a = factors_of(terms, s), *b = factors_of(terms, t);
    size_t f = 0;
    while (f < most && a[f].input == b[f].input && a[f].degree == b[f].degree) f++;
    return f;
}

static int by_factors(const void *first, const void *second, void *terms)
{
    const size_t s = *(const size_t *)first, t = *(const size_t *)second;
    const size_t f = shared_factors(terms, s, t);
    if (f == order_of(terms, s) || f == order_of(terms, t))
        return compare_sizes(order_of(terms, s), order_of(terms, t));
    const surro_factor a = factors_of(terms, s)[f], b = factors_of(terms, t)[f];
    return a.input != b.input ? compare_sizes(a.input, b.input) : compare_sizes(a.degree, b.degree);
}

/* A term's last factor as a number, with 0 for the constant. */
static size_t last_factor(const surro_terms *terms, size_t t)
{
    if (order_of(terms, t) == 0) return 0;
    const surro_factor last = factors_of(terms, t)[order_of(terms, t) - 1];
    return (size_t)last.input * HIGHEST_DEGREE + last.degree;
}

/* Copies the factors, and sets places[their number] to one more than their column. */
static void gather_factors(const surro_terms *terms, const sweep *plan, size_t *places)
{
    size_t count = 0;
    for (size_t t = 0; t < terms->count; t++) {
        if (order_of(terms, t) > 1) continue;
        memcpy(surro_column(&plan->factors, count), surro_column(plan->columns, t),
               plan->columns->rows * sizeof(double));
        places[last_factor(terms, t)] = ++count;
    }
}

/* False if some term's last factor, or the rest of it, is not a candidate. */
static bool plan_steps(const surro_terms *terms, const size_t *places, size_t *order,
                       sweep_step *steps)
{
    for (size_t t = 0; t < terms->count; t++) order[t] = t;
    qsort_r(order, terms->count, sizeof *order, by_factors, (void *)terms);
    for (size_t i = 0; i < terms->count; i++) {
        const size_t t = order[i], depth = order_of(terms, t) ? order_of(terms, t) - 1 : 0;
        const size_t place = places[last_factor(terms, t)];
        if (!place || (i ? shared_factors(terms, order[i - 1], t) : 0) < depth) return false;
        steps[i] = (sweep_step){t, depth, place - 1, false};
        if (i) steps[i - 1].is_extended = depth > steps[i - 1].depth;
    }
    return true;
}

surro_status sweep_new(surro_context *ctx, surro_pool *pool, const surro_terms *terms,
                       const surro_matrix *columns, sweep *made)
{
    SURRO_SCRATCH(scratch);
    *made = (sweep){columns};
    size_t factors = 0, longest = 1, highest = 0;
    for (size_t t = 0; t < terms->count; t++) {
        factors += order_of(terms, t) <= 1;
        if (order_of(terms, t) > longest) longest = order_of(terms, t);
        if (last_factor(terms, t) > highest) highest = last_factor(terms, t);
        if (total_degree(terms, t) > HIGHEST_DEGREE) return SURRO_OK;
    }
    if (2 * factors > terms->count) return SURRO_OK; /* too little would be saved */
    size_t *places = SURRO_NEW(scratch, size_t, highest + 1);
    size_t *order = SURRO_NEW(scratch, size_t, terms->count);
    sweep_step *steps = SURRO_NEW(pool, sweep_step, terms->count);
    made->factors = surro_matrix_new(pool, (columns->rows + LANES - 1) / LANES * LANES, factors);
    made->partial = surro_matrix_new(pool, ROWS_AT_ONCE, longest);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    gather_factors(terms, made, places);
    if (plan_steps(terms, places, order, steps)) made->steps = steps;
    return SURRO_OK;
}

typedef struct block_job {
    const sweep *plan;
    size_t first, rows; /* a whole number of LANES */
    double *products;
} block_job;

/* Spelt out, since compilers would take the sums of so short a loop through memory. */
typedef double eight __attribute__((vector_size(8 * sizeof(double)), aligned(8), may_alias));

/* The sum of the products, which are also kept unless `kept` is NULL. */
VECTOR_INLINE double sum_products(const double *first, const double *second, size_t n, double *kept)
{
    const eight *a = (const eight *)first, *b = (const eight *)second;
    eight even = {0}, odd = {0};
    for (size_t i = 0; i < n / 8; i += 2) {
        const eight one = a[i] * b[i], other = a[i + 1] * b[i + 1];
        if (kept) ((eight *)kept)[i] = one, ((eight *)kept)[i + 1] = other;
        even += one, odd += other;
    }
    const eight s = even + odd;
    return ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7]));
}

VECTOR_INLINE void add_products(const block_job *job)
{
    const sweep plan = *job->plan;
    const size_t rows = job->rows, first = job->first;
    const sweep_step *end = plan.steps + plan.columns->columns;
    double *products = job->products;
    for (const sweep_step *step = plan.steps; step < end; step++) {
        const double *factor = element(&plan.factors, first, step->factor);
        double *so_far = surro_column(&plan.partial, step->depth);
        products[step->term] += step->is_extended
                                    ? sum_products(so_far, factor, rows, so_far + ROWS_AT_ONCE)
                                    : sum_products(so_far, factor, rows, NULL);
    }
}

VECTORISED(sweep_block, block_job, add_products(job))

void sweep_products(const surro_context *ctx, const sweep *plan, const double *v, double *products)
{
    if (!plan->steps) {
        multiply_vector(1, plan->columns, TRANSPOSED, v, 0, products);
        return;
    }
    memset(products, 0, plan->columns->columns * sizeof *products);
    for (size_t first = 0; first < plan->columns->rows; first += ROWS_AT_ONCE) {
        memset(plan->partial.values, 0, ROWS_AT_ONCE * sizeof *v);
        memcpy(plan->partial.values, v + first,
               smaller(ROWS_AT_ONCE, plan->columns->rows - first) * sizeof *v);
        const size_t rows = smaller(ROWS_AT_ONCE, plan->factors.rows - first);
        sweep_block(ctx, &(block_job){plan, first, rows, products});
    }
}
