#include "radial.h"

#include "linalg/blas.h"
#include <surro/toolkit/detail/vector.h>

#include <float.h>

typedef struct block {
    size_t power;
    bool slopes;
    const surro_matrix *a, *b, *out;
} block;

SURRO_INLINE void square_distances(const block *job, size_t j, double *squares)
{
    const size_t count = job->a->rows;
    for (size_t i = 0; i < count; i++) squares[i] = 0;
    for (size_t k = 0; k < job->a->columns; k++) {
        const double *a = surro_column(job->a, k), b = *element(job->b, j, k);
#pragma omp simd
        for (size_t i = 0; i < count; i++) squares[i] += (a[i] - b) * (a[i] - b);
    }
}

/* Replaces each squared distance s by a formula of it. */
#define MAP_SQUARES(formula)                                                                       \
    _Pragma("omp simd") for (size_t i = 0; i < count; i++)                                         \
    {                                                                                              \
        const double s = column[i];                                                                \
        column[i] = (formula);                                                                     \
    }

SURRO_INLINE void to_values(size_t power, double *column, size_t count)
{
    if (power == 1) MAP_SQUARES(-sqrt(s))
    if (power == 2) MAP_SQUARES(0.5 * s * log(s + DBL_MIN))
    if (power == 3) MAP_SQUARES(s * sqrt(s))
}

SURRO_INLINE void to_slopes(size_t power, double *column, size_t count)
{
    if (power == 1) MAP_SQUARES(s > 0 ? -1 / sqrt(s) : 0)
    if (power == 2) MAP_SQUARES(s > 0 ? log(s) + 1 : 0)
    if (power == 3) MAP_SQUARES(3 * sqrt(s))
}

SURRO_INLINE void fill_block(const block *job)
{
    for (size_t j = 0; j < job->b->rows; j++) {
        double *column = surro_column(job->out, j);
        square_distances(job, j, column);
        if (job->slopes) to_slopes(job->power, column, job->a->rows);
        else to_values(job->power, column, job->a->rows);
    }
}

SURRO_VECTORISED(fill, block, fill_block(job))

void radial_values(const surro_context *ctx, size_t power, const surro_matrix *a,
                   const surro_matrix *b, const surro_matrix *out)
{
    fill(ctx, &(block){power, false, a, b, out});
}

void radial_slopes(const surro_context *ctx, size_t power, const surro_matrix *a,
                   const surro_matrix *b, const surro_matrix *out)
{
    fill(ctx, &(block){power, true, a, b, out});
}

surro_matrix linear_terms(surro_pool *pool, const surro_matrix *x)
{
    const surro_matrix terms = surro_matrix_new(pool, x->rows, x->columns + 1);
    for (size_t k = 0; k < terms.columns; k++)
        for (size_t i = 0; i < terms.rows; i++)
            *element(&terms, i, k) = k == 0 ? 1 : *element(x, i, k - 1);
    return terms;
}
