/* Linear algebra at sizes that are cut into parts, checked by its effect on a vector. */
#include "support/tap.h"

#include "linalg/blas.h"

#include <math.h>

enum { N = 3301 };

static surro_matrix noise(surro_context *ctx, surro_pool *pool, size_t rows, size_t columns)
{
    const surro_matrix m = surro_matrix_new(pool, rows, columns);
    must(ctx, surro_allocated(ctx, pool));
    surro_random random = surro_random_stream(rows, columns);
    for (size_t i = rows * columns; i-- > 0;) m.values[i] = surro_random_uniform(&random) - 0.5;
    return m;
}

static surro_matrix copy_of(surro_context *ctx, surro_pool *pool, const surro_matrix *m)
{
    const surro_matrix copy = surro_matrix_copy(pool, m);
    must(ctx, surro_allocated(ctx, pool));
    return copy;
}

static double *times(surro_context *ctx, surro_pool *pool, const surro_matrix *a,
                     surro_transposition op, const double *x)
{
    double *y = noise(ctx, pool, op == SURRO_PLAIN ? a->rows : a->columns, 1).values;
    surro_multiply_vector(1, a, op, x, 0, y);
    return y;
}

static bool agree(const double *a, const double *b, size_t n)
{
    const double tolerance = 1e-12 * sqrt(surro_dot(b, b, n));
    for (size_t i = 0; i < n; i++)
        if (!(fabs(a[i] - b[i]) < tolerance)) return false;
    return true;
}

/* Above the diagonal: the mirror image times `factor`. */
static void fill_upper(const surro_matrix *a, double factor)
{
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < j; i++) *element(a, i, j) = factor * *element(a, j, i);
}

static void test_products(surro_context *ctx)
{
    const size_t sides[] = {1301, 1250, 1240};
    bool right = true;
    for (size_t k = 0; k < 6; k++) { /* each side is the longest once, with either layout */
        SURRO_SCRATCH(pool);
        const surro_transposition op = k < 3 ? SURRO_PLAIN : SURRO_TRANSPOSED;
        const size_t m = sides[k % 3], n = sides[(k + 1) % 3], inner = sides[(k + 2) % 3];
        const surro_matrix a = k < 3 ? noise(ctx, pool, m, inner) : noise(ctx, pool, inner, m);
        const surro_matrix b = k < 3 ? noise(ctx, pool, inner, n) : noise(ctx, pool, n, inner);
        const surro_matrix c = noise(ctx, pool, m, n), x = noise(ctx, pool, n, 1);
        double *expected = times(ctx, pool, &c, SURRO_PLAIN, x.values);
        surro_multiply_vector(2, &a, op, times(ctx, pool, &b, op, x.values), 3, expected);
        must(ctx, surro_multiply(ctx, 2, &a, op, &b, op, 3, &c));
        right &= agree(times(ctx, pool, &c, SURRO_PLAIN, x.values), expected, m);
    }
    OK(right, "a product is the same whichever side is halved");
}

static void test_cholesky(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix a = noise(ctx, pool, N, N), x = noise(ctx, pool, N, 1);
    fill_upper(&a, 1);
    for (size_t i = 0; i < N; i++) *element(&a, i, i) += 50;
    const double *ax = times(ctx, pool, &a, SURRO_PLAIN, x.values);
    const surro_matrix l = copy_of(ctx, pool, &a);
    must(ctx, surro_cholesky(ctx, &l, "a"));
    fill_upper(&l, 0);
    OK(agree(times(ctx, pool, &l, SURRO_PLAIN, times(ctx, pool, &l, SURRO_TRANSPOSED, x.values)),
             ax, N),
       "L L' is the matrix");

    const surro_matrix b = noise(ctx, pool, N, 400), solved = copy_of(ctx, pool, &b);
    must(ctx, surro_solve_lower(ctx, &l, SURRO_PLAIN, &solved));
    must(ctx, surro_solve_lower(ctx, &l, SURRO_TRANSPOSED, &solved));
    OK(agree(times(ctx, pool, &a, SURRO_PLAIN, times(ctx, pool, &solved, SURRO_PLAIN, x.values)),
             times(ctx, pool, &b, SURRO_PLAIN, x.values), N),
       "two triangular solves undo it");

    must(ctx, surro_invert_from_cholesky(ctx, &l));
    fill_upper(&l, 1);
    OK(agree(times(ctx, pool, &l, SURRO_PLAIN, ax), x.values, N), "and so does the inverse");
    *element(&a, N - 1, 3) = NAN;
    OK(surro_cholesky(ctx, &a, "a") == SURRO_NUMERIC, "a NaN under the first panel is found");
}

static void test_pivoting(surro_context *ctx, size_t n, size_t true_rank)
{
    SURRO_SCRATCH(pool);
    const surro_matrix root = noise(ctx, pool, n, true_rank), x = noise(ctx, pool, n, 1);
    surro_matrix l = noise(ctx, pool, n, n);
    size_t *order = SURRO_NEW(pool, size_t, n);
    brief_multiply(1, &root, SURRO_PLAIN, &root, SURRO_TRANSPOSED, 0, &l);
    const surro_matrix a = copy_of(ctx, pool, &l);
    size_t rank = 0;
    must(ctx, pivoted_cholesky(ctx, &l, 1e-10, order, &rank));
    l.columns = rank;
    const surro_matrix ordered = surro_matrix_pick(pool, &a, order, n, order, n);
    must(ctx, surro_allocated(ctx, pool));
    OK(rank == true_rank && agree(times(ctx, pool, &l, SURRO_PLAIN,
                                        times(ctx, pool, &l, SURRO_TRANSPOSED, x.values)),
                                  times(ctx, pool, &ordered, SURRO_PLAIN, x.values), n),
       "pivoting finds the rank and a factor");
}

static void test_qr(surro_context *ctx)
{
    SURRO_SCRATCH(pool);
    const surro_matrix a = noise(ctx, pool, N, 601), q = copy_of(ctx, pool, &a);
    const surro_matrix r = noise(ctx, pool, a.columns, a.columns),
                       x = noise(ctx, pool, a.columns, 1);
    must(ctx, surro_qr(ctx, &q, &r));
    OK(agree(times(ctx, pool, &q, SURRO_PLAIN, times(ctx, pool, &r, SURRO_PLAIN, x.values)),
             times(ctx, pool, &a, SURRO_PLAIN, x.values), N),
       "Q R is the matrix");
    OK(agree(times(ctx, pool, &q, SURRO_TRANSPOSED, times(ctx, pool, &q, SURRO_PLAIN, x.values)),
             x.values, x.rows),
       "Q is orthonormal");
}

int main(void)
{
    surro_context *ctx = context_with_plugins();
    test_products(ctx);
    test_cholesky(ctx);
    test_pivoting(ctx, 300, 150);
    test_pivoting(ctx, 128, 128);
    test_qr(ctx);
    surro_context_free(ctx);
    return tap_done();
}
