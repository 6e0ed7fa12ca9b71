/* For the files behind blas.h: how their work is cut up. */
#ifndef LINALG_BLOCKING_H
#define LINALG_BLOCKING_H

#include "linalg/blas.h"

/* Work by halves leaves the most to dgemm, OpenBLAS's fastest routine. It ends at this size. */
enum { SMALLEST_SPLIT = 16 };

static inline double volume(size_t a, size_t b, size_t c)
{
    return (double)a * (double)b * (double)c;
}

/* Whether a b c multiplications may go into one call, which cannot be interrupted. The most take a
 * tenth of a second on one core, and are enough for BLAS to reach its full speed. */
static inline bool is_brief(size_t a, size_t b, size_t c)
{
    return volume(a, b, c) <= 2e9;
}

/* Takes `count` of the rows or columns, from `first` on. */
typedef surro_status strip_task(surro_context *ctx, const void *job, size_t first, size_t count);

/* Shares out `extent` independent rows or columns among threads, if that many multiplications are
 * worth it. The strips depend on the sizes alone, so the result does not depend on the threads. */
surro_status in_strips(surro_context *ctx, size_t extent, double multiplications, strip_task *task,
                       const void *job);

/* The operands of a product; each uses those that it has. */
typedef struct operands {
    double alpha, beta;
    const surro_matrix *a, *b, *c;
    surro_transposition op_a, op_b;
} operands;

/* Sizes are limited where they enter, far below INT_MAX. BLAS wants a stride of 1 or more. */
static inline int stride_of(const surro_matrix *m)
{
    return m->stride ? (int)m->stride : 1;
}

surro_status check_lapack(surro_context *ctx, const char *routine, int info);

/* So many rows of op(m), as a part of m. */
static inline surro_matrix rows_of(const surro_matrix *m, surro_transposition op, size_t first,
                                   size_t count)
{
    return op == SURRO_PLAIN ? surro_rows_view(m, first, count)
                             : surro_columns_view(m, first, count);
}

static inline surro_transposition opposite(surro_transposition op)
{
    return op == SURRO_PLAIN ? SURRO_TRANSPOSED : SURRO_PLAIN;
}

/* The leading n rows and columns of a lower triangle, in halves that start on whole vectors. */
typedef struct halves {
    surro_matrix first, below, second;
} halves;

static inline halves split(const surro_matrix *lower, size_t n)
{
    const size_t half = (n / 2 + 7) / 8 * 8, rest = n - half;
    return (halves){block_view(lower, 0, 0, half, half), block_view(lower, half, 0, rest, half),
                    block_view(lower, half, half, rest, rest)};
}

#endif
