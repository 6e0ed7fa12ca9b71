#include "linalg/dense.h"

#include <assert.h>
#include <lapacke.h>

surro_status surro_eigen(surro_context *ctx, const surro_matrix *a, double *eigenvalues)
{
    assert(a->rows == a->columns);
    if (a->rows == 0) return SURRO_OK;
    const lapack_int info = LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', (int)a->rows, a->values,
                                           (int)a->stride, eigenvalues);
    if (info == 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "LAPACK's dsyevd failed with status %d", (int)info);
}

surro_status square_root(surro_context *ctx, surro_pool *pool, const surro_matrix *a,
                         surro_matrix *root)
{
    size_t *order = SURRO_NEW(pool, size_t, a->rows), rank = 0;
    SURRO_TRY(surro_allocated(ctx, pool));
    double largest = 0;
    for (size_t i = 0; i < a->rows; i++)
        if (*element(a, i, i) > largest) largest = *element(a, i, i);
    SURRO_TRY(pivoted_cholesky(ctx, a, 1e-14 * largest, order, &rank));
    *root = surro_matrix_new(pool, a->rows, rank);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t j = 0; j < rank; j++)
        for (size_t i = 0; i < a->rows; i++) *element(root, order[i], j) = *element(a, i, j);
    return SURRO_OK;
}

surro_matrix transposed_copy(surro_pool *pool, const surro_matrix *a)
{
    const surro_matrix result = surro_matrix_new(pool, a->columns, a->rows);
    enum { STRIP = 32 }; /* so many columns of `a` stay in the cache while their rows are read */
    for (size_t first = 0; first < result.rows; first += STRIP)
        for (size_t j = 0; j < result.columns; j++)
            for (size_t i = first; i < smaller(first + STRIP, result.rows); i++)
                *element(&result, i, j) = *element(a, j, i);
    return result;
}

surro_matrix identity_matrix(surro_pool *pool, size_t size)
{
    const surro_matrix result = surro_matrix_new(pool, size, size);
    for (size_t i = 0; i < result.columns; i++) *element(&result, i, i) = 1;
    return result;
}

void scale_rows(const surro_matrix *a, const double *factors)
{
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < a->rows; i++) *element(a, i, j) *= factors[i];
}

void add_column_squares(double sign, const surro_matrix *a, double *sums)
{
    for (size_t j = 0; j < a->columns; j++)
        sums[j] += sign * surro_dot(surro_column(a, j), surro_column(a, j), a->rows);
}

double sum_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++) sum += values[i];
    return sum;
}
