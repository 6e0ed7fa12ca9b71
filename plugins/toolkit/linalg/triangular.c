/* Triangular systems, solved by halves, which leaves most work to dgemm and can be interrupted.
 * OpenBLAS's dtrsm is as fast with its AVX2 kernels, but up to three times slower with its AVX-512
 * ones: see tests/bench/stand_ins.c. */
#include "linalg/blocking.h"

#include <assert.h>
#include <cblas.h>
#include <stddef.h>
#include <surro/plugin/tasks.h>

enum { SMALLEST_SYSTEM = 8, FEWEST_SIDES = 4 };

/* op(lower) x = op_b(b), with x taking the place of op_b(b). */
typedef struct linear_system {
    surro_matrix lower, b;
    surro_transposition op, op_b;
} linear_system;

static size_t unknowns_of(const linear_system *s)
{
    return s->op_b == SURRO_PLAIN ? s->b.rows : s->b.columns;
}

static size_t sides_of(const linear_system *s)
{
    return s->op_b == SURRO_PLAIN ? s->b.columns : s->b.rows;
}

static void solve_by_blas(const surro_matrix *triangle, CBLAS_UPLO half, surro_transposition op,
                          const surro_matrix *b)
{
    const CBLAS_TRANSPOSE flag = op == SURRO_TRANSPOSED ? CblasTrans : CblasNoTrans;
    if (!b->rows || !b->columns) return;
    if (b->columns >= FEWEST_SIDES)
        cblas_dtrsm(CblasColMajor, CblasLeft, half, flag, CblasNonUnit, (int)b->rows,
                    (int)b->columns, 1, triangle->values, stride_of(triangle), b->values,
                    stride_of(b));
    else
        for (size_t j = 0; j < b->columns; j++)
            cblas_dtrsv(CblasColMajor, half, flag, CblasNonUnit, (int)b->rows, triangle->values,
                        stride_of(triangle), surro_column(b, j), 1);
}

/* Back substitution is forward substitution from the other end. With a constant n, the loops unroll
 * and the unknowns stay in registers. */
static inline __attribute__((always_inline)) void substitute(const linear_system *s, size_t n)
{
    double t[SMALLEST_SYSTEM][SMALLEST_SYSTEM], x[SMALLEST_SYSTEM];
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k <= i; k++)
            t[i][k] = s->op == SURRO_PLAIN ? *element(&s->lower, i, k)
                                           : *element(&s->lower, n - 1 - k, n - 1 - i);
        t[i][i] = 1 / t[i][i];
    }
    const size_t next_unknown = s->op_b == SURRO_PLAIN ? 1 : s->b.stride,
                 next_side = s->op_b == SURRO_PLAIN ? s->b.stride : 1, sides = sides_of(s);
    const ptrdiff_t step =
        s->op == SURRO_PLAIN ? (ptrdiff_t)next_unknown : -(ptrdiff_t)next_unknown;
    double *first = s->b.values + (s->op == SURRO_PLAIN ? 0 : (n - 1) * next_unknown);
    for (size_t j = 0; j < sides; j++) {
        double *b = first + j * next_side;
#pragma GCC unroll 8
        for (size_t i = 0; i < n; i++) {
            double rest = b[(ptrdiff_t)i * step];
#pragma GCC unroll 8
            for (size_t k = 0; k < i; k++) rest -= t[i][k] * x[k];
            b[(ptrdiff_t)i * step] = x[i] = rest * t[i][i];
        }
    }
}

/* The halves of a system, in the order in which they are solved. Between them, the second's sides
 * lose the product of `left` and `right`. */
typedef struct substitution {
    linear_system first, second;
    surro_matrix left, right;
    surro_transposition op_left, op_right;
} substitution;

static substitution split_system(const linear_system *s)
{
    const halves parts = split(&s->lower, unknowns_of(s));
    const size_t half = parts.first.rows;
    const linear_system top = {parts.first, rows_of(&s->b, s->op_b, 0, half), s->op, s->op_b};
    const linear_system bottom = {parts.second, rows_of(&s->b, s->op_b, half, parts.second.rows),
                                  s->op, s->op_b};
    const linear_system *first = s->op == SURRO_PLAIN ? &top : &bottom,
                        *second = s->op == SURRO_PLAIN ? &bottom : &top;
    if (s->op_b == SURRO_PLAIN)
        return (substitution){*first, *second, parts.below, first->b, s->op, SURRO_PLAIN};
    return (substitution){*first, *second, first->b, parts.below, SURRO_PLAIN, opposite(s->op)};
}

static void solve_briefly(const linear_system *s)
{
    const size_t n = unknowns_of(s);
    if (!n || !sides_of(s)) return;
    if (s->op_b == SURRO_PLAIN && s->b.columns < FEWEST_SIDES)
        solve_by_blas(&s->lower, CblasLower, s->op, &s->b);
    else if (n == SMALLEST_SYSTEM) substitute(s, SMALLEST_SYSTEM);
    else if (n < SMALLEST_SYSTEM) substitute(s, n);
    else {
        const substitution h = split_system(s);
        solve_briefly(&h.first);
        brief_multiply(-1, &h.left, h.op_left, &h.right, h.op_right, 1, &h.second.b);
        solve_briefly(&h.second);
    }
}

static surro_status solve_by_halves(surro_context *ctx, const linear_system *s)
{
    const size_t n = unknowns_of(s);
    if (n <= SMALLEST_SYSTEM || is_brief(n, n / 2, sides_of(s))) {
        solve_briefly(s);
        return surro_check_cancelled(ctx);
    }
    const substitution h = split_system(s);
    SURRO_TRY(solve_by_halves(ctx, &h.first));
    SURRO_TRY(surro_multiply(ctx, -1, &h.left, h.op_left, &h.right, h.op_right, 1, &h.second.b));
    return solve_by_halves(ctx, &h.second);
}

static surro_status solve_strip(surro_context *ctx, const void *job, size_t first, size_t count)
{
    linear_system part = *(const linear_system *)job;
    part.b = rows_of(&part.b, opposite(part.op_b), first, count);
    return solve_by_halves(ctx, &part);
}

static surro_status solve_in_strips(surro_context *ctx, const linear_system *s)
{
    const size_t n = unknowns_of(s);
    return in_strips(ctx, sides_of(s), volume(n, n / 2, sides_of(s)), solve_strip, s);
}

void brief_solve_lower(const surro_matrix *lower, surro_transposition op, const surro_matrix *b)
{
    solve_briefly(&(linear_system){*lower, *b, op, SURRO_PLAIN});
}

surro_status surro_solve_lower(surro_context *ctx, const surro_matrix *lower,
                               surro_transposition op, const surro_matrix *b)
{
    assert(lower->rows == lower->columns && b->rows == lower->rows);
    return solve_in_strips(ctx, &(linear_system){*lower, *b, op, SURRO_PLAIN});
}

surro_status solve_lower_by_rows(surro_context *ctx, const surro_matrix *lower,
                                 const surro_matrix *b)
{
    return solve_in_strips(ctx, &(linear_system){*lower, *b, SURRO_PLAIN, SURRO_TRANSPOSED});
}

void solve_upper(const surro_matrix *upper, surro_transposition op, const surro_matrix *b)
{
    solve_by_blas(upper, CblasUpper, op, b);
}
