#include "linalg/sweep.h"

#include "linalg/blas.h"
#include "polynomials/terms.h"
#include <surro/toolkit/detail/vector.h>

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

#define UNROLLED _Pragma("GCC unroll 8")

/* The sum of the products, which are also kept unless `kept` is NULL. It is spelt out in vectors as
 * wide as a register: with a plain loop or wider ones, compilers take the sums through memory. */
#define SUM_PRODUCTS(width)                                                                        \
    SURRO_INLINE double sum_products_##width(const double *first, const double *second, size_t n,  \
                                             double *kept)                                         \
    {                                                                                              \
        typedef double vector                                                                      \
            __attribute__((vector_size((width) * sizeof(double)), aligned(8), may_alias));         \
        enum { PARTS = LANES / (width) };                                                          \
        const vector *a = (const vector *)first, *b = (const vector *)second;                      \
        vector sums[PARTS] = {{0}};                                                                \
        for (size_t i = 0; i < n / (width); i += PARTS)                                            \
            UNROLLED for (size_t p = 0; p < PARTS; p++)                                            \
            {                                                                                      \
                const vector product = a[i + p] * b[i + p];                                        \
                if (kept) ((vector *)kept)[i + p] = product;                                       \
                sums[p] += product;                                                                \
            }                                                                                      \
        UNROLLED for (size_t p = PARTS - 1; p > 0; p--) sums[(p - 1) / 2] += sums[p];              \
        double sum = sums[0][0] + sums[0][1];                                                      \
        UNROLLED for (size_t k = 2; k < (width); k += 2) sum += sums[0][k] + sums[0][k + 1];       \
        return sum;                                                                                \
    }
SUM_PRODUCTS(2)
SUM_PRODUCTS(4)
SUM_PRODUCTS(8)

SURRO_INLINE double sum_products(size_t width, const double *first, const double *second, size_t n,
                                 double *kept)
{
    if (width == 8) return sum_products_8(first, second, n, kept);
    return width == 4 ? sum_products_4(first, second, n, kept)
                      : sum_products_2(first, second, n, kept);
}

SURRO_INLINE void add_products(const block_job *job, size_t width)
{
    const sweep plan = *job->plan;
    const size_t rows = job->rows, first = job->first;
    const sweep_step *end = plan.steps + plan.columns->columns;
    double *products = job->products;
    for (const sweep_step *step = plan.steps; step < end; step++) {
        const double *factor = element(&plan.factors, first, step->factor);
        double *so_far = surro_column(&plan.partial, step->depth);
        products[step->term] +=
            step->is_extended ? sum_products(width, so_far, factor, rows, so_far + ROWS_AT_ONCE)
                              : sum_products(width, so_far, factor, rows, NULL);
    }
}

SURRO_VECTORISED(sweep_block, block_job, add_products(job, VECTOR_WIDTH))

void sweep_products(const surro_context *ctx, const sweep *plan, const double *v, double *products)
{
    if (!plan->steps) {
        surro_multiply_vector(1, plan->columns, SURRO_TRANSPOSED, v, 0, products);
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
