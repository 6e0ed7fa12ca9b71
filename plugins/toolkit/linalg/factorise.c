/* Cholesky's factors, and inverses. They are made in parts, since LAPACK cannot be interrupted, and
 * dpotrf is slower with OpenBLAS's AVX-512 kernels: see tests/bench/stand_ins.c. */
#include "linalg/blocking.h"

#include <assert.h>
#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>

enum { PANEL = 64, CHOLESKY_PANEL = 128, LARGEST_WHOLE = 320 };

surro_status check_lapack(surro_context *ctx, const char *routine, int info)
{
    if (info == 0) return surro_check_cancelled(ctx);
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "LAPACK's %s failed with status %d", routine, info);
}

static surro_matrix corner_from(const surro_matrix *a, size_t first)
{
    return block_view(a, first, first, a->rows - first, a->columns - first);
}

static bool factor_at_once(const surro_matrix *a)
{
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (int)a->rows, a->values, stride_of(a)) != 0)
        return false;
    for (size_t i = 0; i < a->rows; i++) /* OpenBLAS reports success on NaN */
        if (!isfinite(*element(a, i, i))) return false;
    return true;
}

/* Right-looking, by blocks (Golub and Van Loan, section 4.2):
 * L11 = chol(A11), L21 = A21 L11^-T, L22 = chol(A22 - L21 L21'). */
surro_status surro_cholesky(surro_context *ctx, const surro_matrix *a, const char *what)
{
    assert(a->rows == a->columns && a->stride >= a->rows);
    const size_t n = a->rows;
    if (n <= 2 * (size_t)SMALLEST_SPLIT)
        return factor_at_once(a)
                   ? SURRO_OK
                   : SURRO_FAIL(ctx, SURRO_NUMERIC, "%s is not positive definite", what);
    const size_t width = smaller(split(a, n).first.rows, CHOLESKY_PANEL);
    const surro_matrix top = block_view(a, 0, 0, width, width),
                       below = block_view(a, width, 0, n - width, width),
                       rest = corner_from(a, width);
    SURRO_TRY(surro_cholesky(ctx, &top, what));
    SURRO_TRY(solve_lower_by_rows(ctx, &top, &below));
    SURRO_TRY(add_outer(ctx, -1, &below, SURRO_PLAIN, &rest));
    return surro_cholesky(ctx, &rest, what);
}

/* LAPACK's dpstrf, a panel at a time. */
typedef struct pivoting {
    const surro_matrix *a;
    size_t *order;
    double *explained; /* of each variance, by the columns of the panel so far */
} pivoting;

static double variance_left(const pivoting *job, size_t i)
{
    return *element(job->a, i, i) - job->explained[i];
}

/* Exchanges rows and columns j < p of the lower half. */
static void exchange(const pivoting *job, size_t j, size_t p)
{
    const surro_matrix *a = job->a;
    const int stride = stride_of(a);
    cblas_dswap((int)j, element(a, j, 0), stride, element(a, p, 0), stride);
    cblas_dswap((int)(p - j - 1), element(a, j + 1, j), 1, element(a, p, j + 1), stride);
    cblas_dswap((int)(a->rows - p - 1), element(a, p + 1, j), 1, element(a, p + 1, p), 1);
    cblas_dswap(1, element(a, j, j), 1, element(a, p, p), 1);
    cblas_dswap(1, job->explained + j, 1, job->explained + p, 1);
    const size_t moved = job->order[j];
    job->order[j] = job->order[p], job->order[p] = moved;
}

/* Makes column j, in the panel that starts at `first`; false if no variance is left for it. */
static bool add_pivot(const pivoting *job, size_t first, size_t j, double negligible)
{
    const surro_matrix *a = job->a;
    size_t best = j;
    for (size_t i = j + 1; i < a->rows; i++)
        if (variance_left(job, i) > variance_left(job, best)) best = i;
    if (!(variance_left(job, best) > fmax(negligible, 0))) return false;
    if (best != j) exchange(job, j, best);
    double *column = surro_column(a, j);
    column[j] = sqrt(variance_left(job, j));
    cblas_dgemv(CblasColMajor, CblasNoTrans, (int)(a->rows - j - 1), (int)(j - first), -1,
                element(a, j + 1, first), stride_of(a), element(a, j, first), stride_of(a), 1,
                column + j + 1, 1);
    surro_scale(1 / column[j], column + j + 1, a->rows - j - 1);
    for (size_t i = j + 1; i < a->rows; i++) job->explained[i] += column[i] * column[i];
    memset(column, 0, j * sizeof *column);
    return true;
}

surro_status pivoted_cholesky(surro_context *ctx, const surro_matrix *a, double negligible,
                              size_t *order, size_t *rank)
{
    SURRO_SCRATCH(scratch);
    const size_t n = a->rows;
    const pivoting job = {a, order, surro_doubles(scratch, n, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < n; i++) order[i] = i;
    size_t first = 0;
    for (*rank = 0; *rank < n && add_pivot(&job, first, *rank, negligible);) {
        if (++*rank < first + PANEL || *rank == n) continue;
        const surro_matrix panel = block_view(a, *rank, first, n - *rank, PANEL),
                           rest = corner_from(a, *rank);
        SURRO_TRY(add_outer(ctx, -1, &panel, SURRO_PLAIN, &rest));
        memset(job.explained, 0, n * sizeof *job.explained);
        first = *rank;
    }
    return SURRO_OK;
}

/* op(b) = alpha op(b) lower */
static surro_status times_by_halves(surro_context *ctx, double alpha, const surro_matrix *b,
                                    surro_transposition op, const surro_matrix *lower)
{
    const size_t n = lower->rows;
    if (n <= SMALLEST_SPLIT || is_brief(b->rows, b->columns, n / 2)) {
        cblas_dtrmm(CblasColMajor, op == SURRO_PLAIN ? CblasRight : CblasLeft, CblasLower,
                    op == SURRO_PLAIN ? CblasNoTrans : CblasTrans, CblasNonUnit, (int)b->rows,
                    (int)b->columns, alpha, lower->values, stride_of(lower), b->values,
                    stride_of(b));
        return surro_check_cancelled(ctx);
    }
    const halves parts = split(lower, n);
    const surro_matrix left = rows_of(b, opposite(op), 0, parts.first.rows);
    const surro_matrix right = rows_of(b, opposite(op), parts.first.rows, parts.second.rows);
    SURRO_TRY(times_by_halves(ctx, alpha, &left, op, &parts.first));
    SURRO_TRY(surro_multiply(ctx, alpha, op == SURRO_PLAIN ? &right : &parts.below, op,
                             op == SURRO_PLAIN ? &parts.below : &right, SURRO_PLAIN, 1, &left));
    return times_by_halves(ctx, alpha, &right, op, &parts.second);
}

static surro_status times_strip(surro_context *ctx, const void *job, size_t first, size_t count)
{
    const operands *of = job;
    const surro_matrix rows = rows_of(of->b, of->op_b, first, count);
    return times_by_halves(ctx, of->alpha, &rows, of->op_b, of->a);
}

static surro_status times_lower(surro_context *ctx, double alpha, const surro_matrix *b,
                                surro_transposition op, const surro_matrix *lower)
{
    return in_strips(ctx, op == SURRO_PLAIN ? b->rows : b->columns,
                     volume(b->rows, b->columns, lower->rows / 2), times_strip,
                     &(operands){.alpha = alpha, .a = lower, .b = b, .op_b = op});
}

surro_status invert_lower(surro_context *ctx, const surro_matrix *lower)
{
    if (lower->rows <= SMALLEST_SPLIT)
        return check_lapack(ctx, "dtrtri",
                            LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'L', 'N', (int)lower->rows,
                                                lower->values, stride_of(lower)));
    const halves parts = split(lower, lower->rows);
    SURRO_TRY(invert_lower(ctx, &parts.first));
    SURRO_TRY(times_lower(ctx, -1, &parts.below, SURRO_PLAIN, &parts.first));
    SURRO_TRY(surro_solve_lower(ctx, &parts.second, SURRO_PLAIN, &parts.below));
    return invert_lower(ctx, &parts.second);
}

/* L becomes the lower half of L'L. */
static surro_status square_lower(surro_context *ctx, const surro_matrix *lower)
{
    const size_t n = lower->rows;
    if (n <= LARGEST_WHOLE)
        return check_lapack(
            ctx, "dlauum",
            LAPACKE_dlauum_work(LAPACK_COL_MAJOR, 'L', (int)n, lower->values, stride_of(lower)));
    const halves parts = split(lower, n);
    SURRO_TRY(square_lower(ctx, &parts.first));
    SURRO_TRY(add_outer(ctx, 1, &parts.below, SURRO_TRANSPOSED, &parts.first));
    SURRO_TRY(times_lower(ctx, 1, &parts.below, SURRO_TRANSPOSED, &parts.second));
    return square_lower(ctx, &parts.second);
}

surro_status surro_invert_from_cholesky(surro_context *ctx, const surro_matrix *lower)
{
    assert(lower->rows == lower->columns);
    SURRO_TRY(invert_lower(ctx, lower));
    return square_lower(ctx, lower);
}
