/* The quadratic form of the interactions, in square tiles of pairs of products, so that memory does
 * not grow with the square of the runs. A task takes a row of tiles up to the diagonal. */
#include "products.h"

#include "linalg/blas.h"

enum { TILE = 128 };

typedef struct form {
    const product_sum *sum;
    const surro_matrix *sets;
    size_t paired;        /* the inputs, or 0 */
    surro_matrix results; /* a column a task: one number a set, then the pairs */
} form;

/* One column of a tile: a product against `count` others. The matrices have a column an input. */
typedef struct strip {
    double weights[TILE];
    surro_matrix means, covariances; /* weights and means are multiplied in pairs */
    surro_matrix later;              /* the product of the means of all later inputs */
} strip;

static surro_status tile_covariances(surro_context *ctx, const product_sum *sum, size_t k,
                                     size_t row, size_t column, const surro_matrix *tile)
{
    SURRO_SCRATCH(scratch);
    surro_matrix a = surro_matrix_new(scratch, NODES_AT_ONCE, tile->rows);
    surro_matrix b = row == column ? a : surro_matrix_new(scratch, NODES_AT_ONCE, tile->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t node = 0; node < sum->rules[k].count; node += NODES_AT_ONCE) {
        a.rows = b.rows = smaller(NODES_AT_ONCE, sum->rules[k].count - node);
        SURRO_TRY(centred_factors(ctx, sum, k, node, row, &a));
        if (row != column) SURRO_TRY(centred_factors(ctx, sum, k, node, column, &b));
        brief_multiply(1, &a, SURRO_TRANSPOSED, &b, SURRO_PLAIN, node > 0, tile);
    }
    return surro_check_cancelled(ctx);
}

static double within_set(const strip *at, const double *members)
{
    const size_t n = at->means.rows;
    double none[TILE], one[TILE] = {0}, more[TILE] = {0}, total = 0;
    for (size_t t = 0; t < n; t++) none[t] = at->weights[t];
    for (size_t k = 0; k < at->means.columns; k++) {
        const double *m = surro_column(&at->means, k), *c = surro_column(&at->covariances, k);
#pragma omp simd
        for (size_t t = 0; t < n; t++) {
            const by_order next =
                with_input((by_order){none[t], one[t], more[t]}, m[t], members[k] * c[t]);
            none[t] = next.none, one[t] = next.one, more[t] = next.more;
        }
    }
    for (size_t t = 0; t < n; t++) total += more[t];
    return total;
}

/* Adds to with[j] the interaction of input i and each later input j. */
static void add_pairs_with(const strip *at, size_t i, const double *earlier, double *with)
{
    const size_t n = at->means.rows;
    double running[TILE];
    for (size_t t = 0; t < n; t++) running[t] = earlier[t] * *element(&at->covariances, t, i);
    for (size_t j = i + 1; j < at->means.columns; j++) {
        const double *m = surro_column(&at->means, j), *c = surro_column(&at->covariances, j);
        const double *later = surro_column(&at->later, j);
        double total = 0;
#pragma omp simd reduction(+ : total)
        for (size_t t = 0; t < n; t++) {
            total += running[t] * c[t] * later[t];
            running[t] *= m[t];
        }
        with[j] += total;
    }
}

static void add_pairs(const strip *at, double *pairs)
{
    const size_t n = at->means.rows, d = at->means.columns;
    double earlier[TILE];
    for (size_t t = 0; t < n; t++) earlier[t] = at->weights[t], *element(&at->later, t, d - 1) = 1;
    for (size_t k = d - 1; k > 0; k--)
        for (size_t t = 0; t < n; t++)
            *element(&at->later, t, k - 1) =
                *element(&at->later, t, k) * *element(&at->means, t, k);
    for (size_t i = 0; i < d; i++) {
        add_pairs_with(at, i, earlier, pairs + i * d);
        for (size_t t = 0; t < n; t++) earlier[t] *= *element(&at->means, t, i);
    }
}

/* For the products from `row` on against product s; `times` is 2 to count the mirrored tile. */
static void fill_strip(const product_sum *sum, size_t row, size_t s, double times, strip *at)
{
    for (size_t t = 0; t < at->means.rows; t++)
        at->weights[t] = times * sum->weights[row + t] * sum->weights[s];
    for (size_t k = 0; k < sum->inputs; k++)
        for (size_t t = 0; t < at->means.rows; t++)
            *element(&at->means, t, k) =
                *element(&sum->means, row + t, k) * *element(&sum->means, s, k);
}

static surro_status add_tile(surro_context *ctx, const form *job, size_t row, size_t column,
                             double *results)
{
    SURRO_SCRATCH(scratch);
    const product_sum *sum = job->sum;
    const size_t rows = smaller(TILE, sum->count - row), d = sum->inputs;
    const size_t columns = smaller(TILE, sum->count - column);
    const surro_matrix tiles = surro_matrix_new(scratch, rows * d, columns); /* stacked by input */
    strip at = {.means = surro_matrix_new(scratch, rows, d),
                .later = surro_matrix_new(scratch, rows, d)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t k = 0; k < d; k++) {
        const surro_matrix tile = surro_rows_view(&tiles, k * rows, rows);
        SURRO_TRY(tile_covariances(ctx, sum, k, row, column, &tile));
    }
    for (size_t j = 0; j < columns; j++) {
        at.covariances = surro_matrix_view(surro_column(&tiles, j), rows, d);
        fill_strip(sum, row, column + j, row == column ? 1 : 2, &at);
        for (size_t s = 0; s < job->sets->columns; s++)
            results[s] += within_set(&at, surro_column(job->sets, s));
        if (job->paired) add_pairs(&at, results + job->sets->columns);
    }
    return SURRO_OK;
}

static surro_status add_tiles(surro_context *ctx, size_t index, void *data)
{
    const form *job = data;
    const size_t row = (job->results.columns - 1 - index) * TILE; /* the longest first */
    for (size_t column = 0; column <= row; column += TILE)
        SURRO_TRY(add_tile(ctx, job, row, column, surro_column(&job->results, index)));
    return SURRO_OK;
}

surro_status add_interactions(surro_context *ctx, const product_sum *sum, const surro_matrix *sets,
                              double *within, const surro_matrix *pairs)
{
    SURRO_SCRATCH(scratch);
    const size_t tasks = (sum->count + TILE - 1) / TILE, pair_count = pairs->rows * pairs->rows;
    form job = {sum, sets, pairs->rows,
                surro_matrix_new(scratch, sets->columns + pair_count, tasks)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_parallel(ctx, "integrating", tasks, add_tiles, &job));
    for (size_t i = 0; i < tasks; i++) {
        surro_add_scaled(1, surro_column(&job.results, i), within, sets->columns);
        surro_add_scaled(1, element(&job.results, sets->columns, i), pairs->values, pair_count);
    }
    return SURRO_OK;
}
