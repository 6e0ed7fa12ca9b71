/* Factors and inverses. Large ones are made in parts, since LAPACK cannot be interrupted. */
#include "numerics/halves.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>
#include <surro/plugin/tasks.h>

enum { PANEL = 64, CHOLESKY_PANEL = 128, LARGEST_WHOLE = 320 };

static surro_status checked(surro_context *ctx, const char *routine, lapack_int info)
{
    if (info == 0) return surro_check_cancelled(ctx);
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "LAPACK's %s failed with status %d", routine, (int)info);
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

/* b = b a^-T, in some rows */
static surro_status divide_strip(surro_context *ctx, const void *job, size_t first, size_t count)
{
    const operands *of = job;
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, (int)count,
                (int)of->a->rows, 1, of->a->values, stride_of(of->a), element(of->b, first, 0),
                stride_of(of->b));
    return surro_check_cancelled(ctx);
}

surro_status cholesky(surro_context *ctx, const surro_matrix *a, const char *what)
{
    const size_t n = a->rows, width = n <= LARGEST_WHOLE ? n : CHOLESKY_PANEL;
    const surro_matrix top = block_view(a, 0, 0, width, width);
    if (!factor_at_once(&top))
        return SURRO_FAIL(ctx, SURRO_NUMERIC, "%s is not positive definite", what);
    if (width == n) return surro_check_cancelled(ctx);
    const surro_matrix below = block_view(a, width, 0, n - width, width),
                       rest = corner_from(a, width);
    SURRO_TRY(in_strips(ctx, below.rows, volume(below.rows, width, width), divide_strip,
                        &(operands){.a = &top, .b = &below}));
    SURRO_TRY(add_outer(ctx, -1, &below, PLAIN, &rest));
    return cholesky(ctx, &rest, what);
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
    scale(1 / column[j], column + j + 1, a->rows - j - 1);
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
        SURRO_TRY(add_outer(ctx, -1, &panel, PLAIN, &rest));
        memset(job.explained, 0, n * sizeof *job.explained);
        first = *rank;
    }
    return SURRO_OK;
}

/* op(b) = alpha op(b) lower */
static surro_status times_by_halves(surro_context *ctx, double alpha, const surro_matrix *b,
                                    transposition op, const surro_matrix *lower)
{
    const size_t n = lower->rows;
    if (n <= SMALLEST_SPLIT || is_brief(b->rows, b->columns, n / 2)) {
        cblas_dtrmm(CblasColMajor, op == PLAIN ? CblasRight : CblasLeft, CblasLower,
                    op == PLAIN ? CblasNoTrans : CblasTrans, CblasNonUnit, (int)b->rows,
                    (int)b->columns, alpha, lower->values, stride_of(lower), b->values,
                    stride_of(b));
        return surro_check_cancelled(ctx);
    }
    const halves parts = split(lower, n);
    const surro_matrix left = rows_of(b, opposite(op), 0, parts.first.rows);
    const surro_matrix right = rows_of(b, opposite(op), parts.first.rows, parts.second.rows);
    SURRO_TRY(times_by_halves(ctx, alpha, &left, op, &parts.first));
    SURRO_TRY(long_multiply(ctx, alpha, op == PLAIN ? &right : &parts.below, op,
                            op == PLAIN ? &parts.below : &right, PLAIN, 1, &left));
    return times_by_halves(ctx, alpha, &right, op, &parts.second);
}

static surro_status times_strip(surro_context *ctx, const void *job, size_t first, size_t count)
{
    const operands *of = job;
    const surro_matrix rows = rows_of(of->b, of->op_b, first, count);
    return times_by_halves(ctx, of->alpha, &rows, of->op_b, of->a);
}

static surro_status times_lower(surro_context *ctx, double alpha, const surro_matrix *b,
                                transposition op, const surro_matrix *lower)
{
    return in_strips(ctx, op == PLAIN ? b->rows : b->columns,
                     volume(b->rows, b->columns, lower->rows / 2), times_strip,
                     &(operands){.alpha = alpha, .a = lower, .b = b, .op_b = op});
}

surro_status invert_lower(surro_context *ctx, const surro_matrix *lower)
{
    if (lower->rows <= SMALLEST_SPLIT)
        return checked(ctx, "dtrtri",
                       LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'L', 'N', (int)lower->rows,
                                           lower->values, stride_of(lower)));
    const halves parts = split(lower, lower->rows);
    SURRO_TRY(invert_lower(ctx, &parts.first));
    SURRO_TRY(times_lower(ctx, -1, &parts.below, PLAIN, &parts.first));
    SURRO_TRY(long_solve_lower(ctx, &parts.second, PLAIN, &parts.below));
    return invert_lower(ctx, &parts.second);
}

/* L becomes the lower half of L'L. */
static surro_status square_lower(surro_context *ctx, const surro_matrix *lower)
{
    const size_t n = lower->rows;
    if (n <= LARGEST_WHOLE)
        return checked(
            ctx, "dlauum",
            LAPACKE_dlauum_work(LAPACK_COL_MAJOR, 'L', (int)n, lower->values, stride_of(lower)));
    const halves parts = split(lower, n);
    SURRO_TRY(square_lower(ctx, &parts.first));
    SURRO_TRY(add_outer(ctx, 1, &parts.below, TRANSPOSED, &parts.first));
    SURRO_TRY(times_lower(ctx, 1, &parts.below, TRANSPOSED, &parts.second));
    return square_lower(ctx, &parts.second);
}

surro_status invert_from_cholesky(surro_context *ctx, const surro_matrix *lower)
{
    SURRO_TRY(invert_lower(ctx, lower));
    return square_lower(ctx, lower);
}

/* Householder's reflections: their vectors lie below the diagonal of `a`. */
typedef struct reflections {
    const surro_matrix *a;
    size_t width; /* of a panel */
    double *scales, *work;
    int work_size;
} reflections;

static surro_matrix panel_at(const reflections *h, size_t first)
{
    return block_view(h->a, first, first, h->a->rows - first,
                      smaller(h->width, h->a->columns - first));
}

/* Applies those of one panel to the columns after it. */
static surro_status reflect_rest(surro_context *ctx, const reflections *h, size_t first,
                                 transposition op)
{
    const surro_matrix panel = panel_at(h, first);
    size_t step = h->a->columns;
    while (step > PANEL && !is_brief(2 * panel.rows, panel.columns, step)) step = (step + 1) / 2;
    for (size_t j = first + panel.columns; j < h->a->columns; j += step)
        SURRO_TRY(checked(
            ctx, "dormqr",
            LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', op == PLAIN ? 'N' : 'T', (int)panel.rows,
                                (int)smaller(step, h->a->columns - j), (int)panel.columns,
                                panel.values, stride_of(h->a), h->scales + first,
                                element(h->a, first, j), stride_of(h->a), h->work, h->work_size)));
    return SURRO_OK;
}

static surro_status reduce_panel(surro_context *ctx, const reflections *h, size_t first)
{
    const surro_matrix panel = panel_at(h, first);
    SURRO_TRY(checked(ctx, "dgeqrf",
                      LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, (int)panel.rows, (int)panel.columns,
                                          panel.values, stride_of(h->a), h->scales + first, h->work,
                                          h->work_size)));
    return reflect_rest(ctx, h, first, TRANSPOSED);
}

/* Turns a panel into columns of Q, once the later ones are. */
static surro_status expand_panel(surro_context *ctx, const reflections *h, size_t first)
{
    const surro_matrix panel = panel_at(h, first);
    SURRO_TRY(reflect_rest(ctx, h, first, PLAIN));
    return checked(ctx, "dorgqr",
                   LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, (int)panel.rows, (int)panel.columns,
                                       (int)panel.columns, panel.values, stride_of(h->a),
                                       h->scales + first, h->work, h->work_size));
}

surro_status factor_qr(surro_context *ctx, const surro_matrix *a, const surro_matrix *r)
{
    const size_t p = a->columns, work_size = (p + PANEL + 1) * PANEL;
    if (p == 0) return SURRO_OK;
    SURRO_SCRATCH(scratch);
    const reflections h = {a, is_brief(2 * a->rows, p, p) ? p : PANEL, surro_doubles(scratch, p, 1),
                           surro_doubles(scratch, work_size, 1), (int)work_size};
    SURRO_TRY(surro_allocated(ctx, scratch));
    const size_t panels = (p + h.width - 1) / h.width;
    for (size_t k = 0; k < panels; k++) SURRO_TRY(reduce_panel(ctx, &h, k * h.width));
    for (size_t j = 0; j < p; j++) {
        for (size_t i = 0; i < p; i++) *element(r, i, j) = i <= j ? *element(a, i, j) : 0;
        memset(surro_column(a, j), 0, j * sizeof(double));
    }
    for (size_t k = panels; k-- > 0;) SURRO_TRY(expand_panel(ctx, &h, k * h.width));
    return SURRO_OK;
}
