#include "numerics/linear.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* OpenBLAS's dtrsm and dtrtri run at a fraction of the speed of its dgemm, so both are done by
 * halves down to this size, which leaves most of the work to dgemm. */
enum { SMALLEST_SPLIT = 16 };

/* Sizes are limited where they enter, far below INT_MAX. BLAS wants a stride of 1 or more. */
static int stride_of(const surro_matrix *m)
{
    return m->stride ? (int)m->stride : 1;
}

static CBLAS_TRANSPOSE flag(transposition op)
{
    return op == TRANSPOSED ? CblasTrans : CblasNoTrans;
}

static surro_status checked(surro_context *ctx, const char *routine, lapack_int info)
{
    if (info == 0) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "LAPACK's %s failed with status %d", routine, (int)info);
}

double dot(const double *a, const double *b, size_t n)
{
    return cblas_ddot((int)n, a, 1, b, 1);
}

void add_scaled(double alpha, const double *x, double *y, size_t n)
{
    cblas_daxpy((int)n, alpha, x, 1, y, 1);
}

void scale(double alpha, double *x, size_t n)
{
    for (size_t i = 0; i < n; i++) x[i] *= alpha;
}

static int by_value(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}

void sort_numbers(double *x, size_t n)
{
    qsort(x, n, sizeof *x, by_value);
}

double median(double *x, size_t n)
{
    sort_numbers(x, n);
    return (x[(n - 1) / 2] + x[n / 2]) / 2;
}

void multiply_vector(double alpha, const surro_matrix *a, transposition op, const double *x,
                     double beta, double *y)
{
    if (a->rows && a->columns) {
        cblas_dgemv(CblasColMajor, flag(op), (int)a->rows, (int)a->columns, alpha, a->values,
                    stride_of(a), x, 1, beta, y, 1);
        return;
    }
    /* dgemv returns at once for an empty matrix, without scaling y. */
    for (size_t i = 0; i < (op == TRANSPOSED ? a->columns : a->rows); i++)
        y[i] = beta == 0 ? 0 : beta * y[i];
}

void multiply(double alpha, const surro_matrix *a, transposition op_a, const surro_matrix *b,
              transposition op_b, double beta, const surro_matrix *c)
{
    const size_t inner = op_a == TRANSPOSED ? a->rows : a->columns;
    if (!c->rows || !c->columns) return;
    cblas_dgemm(CblasColMajor, flag(op_a), flag(op_b), (int)c->rows, (int)c->columns, (int)inner,
                alpha, a->values, stride_of(a), b->values, stride_of(b), beta, c->values,
                stride_of(c));
}

void add_outer(double alpha, const surro_matrix *a, double beta, const surro_matrix *c)
{
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)c->rows, (int)a->columns, alpha,
                a->values, stride_of(a), beta, c->values, stride_of(c));
}

static void solve(const surro_matrix *triangle, CBLAS_UPLO half, transposition op,
                  const surro_matrix *b)
{
    if (!b->rows || !b->columns) return;
    if (b->columns == 1)
        cblas_dtrsv(CblasColMajor, half, flag(op), CblasNonUnit, (int)b->rows, triangle->values,
                    stride_of(triangle), b->values, 1);
    else
        cblas_dtrsm(CblasColMajor, CblasLeft, half, flag(op), CblasNonUnit, (int)b->rows,
                    (int)b->columns, 1, triangle->values, stride_of(triangle), b->values,
                    stride_of(b));
}

/* The leading n rows and columns of a lower triangle, in halves that start on whole vectors. */
typedef struct halves {
    surro_matrix first, below, second;
} halves;

static halves split(const surro_matrix *lower, size_t n)
{
    const size_t half = (n / 2 + 7) / 8 * 8, rest = n - half;
    return (halves){block_view(lower, 0, 0, half, half), block_view(lower, half, 0, rest, half),
                    block_view(lower, half, half, rest, rest)};
}

void solve_lower(const surro_matrix *lower, transposition op, const surro_matrix *b)
{
    if (b->rows <= SMALLEST_SPLIT || b->columns < 4) {
        solve(lower, CblasLower, op, b);
        return;
    }
    const halves parts = split(lower, b->rows);
    const surro_matrix top = surro_rows_view(b, 0, parts.first.rows);
    const surro_matrix bottom = surro_rows_view(b, top.rows, parts.second.rows);
    const bool plain = op == PLAIN;
    solve_lower(plain ? &parts.first : &parts.second, op, plain ? &top : &bottom);
    multiply(-1, &parts.below, op, plain ? &top : &bottom, PLAIN, 1, plain ? &bottom : &top);
    solve_lower(plain ? &parts.second : &parts.first, op, plain ? &bottom : &top);
}

void solve_upper(const surro_matrix *upper, transposition op, const surro_matrix *b)
{
    solve(upper, CblasUpper, op, b);
}

bool cholesky(const surro_matrix *a)
{
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)a->rows, a->values, stride_of(a)) != 0)
        return false;
    for (size_t i = 0; i < a->rows; i++) /* OpenBLAS reports success on NaN */
        if (!isfinite(*element(a, i, i))) return false;
    return true;
}

surro_status pivoted_cholesky(surro_context *ctx, const surro_matrix *a, double negligible,
                              size_t *order, size_t *rank)
{
    SURRO_SCRATCH(scratch);
    lapack_int *pivots = SURRO_NEW(scratch, lapack_int, a->rows), found = 0;
    double *work = surro_doubles(scratch, a->rows, 2);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const lapack_int info = LAPACKE_dpstrf_work(LAPACK_COL_MAJOR, 'L', (int)a->rows, a->values,
                                                stride_of(a), pivots, &found, negligible, work);
    if (info < 0) return checked(ctx, "dpstrf", info); /* 1 only says that the rank is not full */
    /* dpstrf takes its first pivot however small. */
    *rank = found > 0 && a->values[0] * a->values[0] > negligible ? (size_t)found : 0;
    for (size_t i = 0; i < a->rows; i++) order[i] = (size_t)pivots[i] - 1;
    for (size_t j = 0; j < *rank; j++)
        for (size_t i = 0; i < j; i++) *element(a, i, j) = 0;
    return SURRO_OK;
}

surro_status invert_lower(surro_context *ctx, const surro_matrix *lower)
{
    if (lower->rows <= SMALLEST_SPLIT)
        return checked(ctx, "dtrtri",
                       LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'L', 'N', (int)lower->rows,
                                           lower->values, stride_of(lower)));
    const halves parts = split(lower, lower->rows);
    SURRO_TRY(invert_lower(ctx, &parts.first));
    cblas_dtrmm(CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit,
                (int)parts.below.rows, (int)parts.below.columns, -1, parts.first.values,
                stride_of(lower), parts.below.values, stride_of(lower));
    solve_lower(&parts.second, PLAIN, &parts.below);
    return invert_lower(ctx, &parts.second);
}

surro_status invert_from_cholesky(surro_context *ctx, const surro_matrix *lower)
{
    SURRO_TRY(invert_lower(ctx, lower));
    return checked(ctx, "dlauum",
                   LAPACKE_dlauum_work(LAPACK_COL_MAJOR, 'L', (int)lower->rows, lower->values,
                                       stride_of(lower)));
}

surro_status factor_qr(surro_context *ctx, const surro_matrix *a, const surro_matrix *r)
{
    enum { PANEL = 64 };
    if (a->columns == 0) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    double *reflectors = surro_doubles(scratch, a->columns, 1);
    double *work = surro_doubles(scratch, a->columns, PANEL);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const int n = (int)a->rows, p = (int)a->columns;
    SURRO_TRY(checked(ctx, "dgeqrf",
                      LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, n, p, a->values, stride_of(a),
                                          reflectors, work, p * PANEL)));
    for (size_t j = 0; j < a->columns; j++)
        for (size_t i = 0; i < a->columns; i++) *element(r, i, j) = i <= j ? *element(a, i, j) : 0;
    return checked(ctx, "dorgqr",
                   LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, n, p, p, a->values, stride_of(a),
                                       reflectors, work, p * PANEL));
}
