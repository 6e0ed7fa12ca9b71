#include "linalg/blas.h"

#include "linalg/blocking.h"

#include <assert.h>
#include <cblas.h>
#include <stdlib.h>
#include <surro/plugin/tasks.h>

static CBLAS_TRANSPOSE flag(surro_transposition op)
{
    return op == SURRO_TRANSPOSED ? CblasTrans : CblasNoTrans;
}

double surro_dot(const double *a, const double *b, size_t n)
{
    return cblas_ddot((int)n, a, 1, b, 1);
}

void surro_add_scaled(double alpha, const double *x, double *y, size_t n)
{
    cblas_daxpy((int)n, alpha, x, 1, y, 1);
}

void surro_scale(double alpha, double *x, size_t n)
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

double sorted_median(double *x, size_t n)
{
    sort_numbers(x, n);
    return (x[(n - 1) / 2] + x[n / 2]) / 2;
}

void surro_multiply_vector(double alpha, const surro_matrix *a, surro_transposition op,
                           const double *x, double beta, double *y)
{
    if (a->rows && a->columns) {
        cblas_dgemv(CblasColMajor, flag(op), (int)a->rows, (int)a->columns, alpha, a->values,
                    stride_of(a), x, 1, beta, y, 1);
        return;
    }
    /* dgemv returns at once for an empty matrix, without scaling y. */
    for (size_t i = 0; i < (op == SURRO_TRANSPOSED ? a->columns : a->rows); i++)
        y[i] = beta == 0 ? 0 : beta * y[i];
}

void brief_multiply(double alpha, const surro_matrix *a, surro_transposition op_a,
                    const surro_matrix *b, surro_transposition op_b, double beta,
                    const surro_matrix *c)
{
    const size_t inner = op_a == SURRO_TRANSPOSED ? a->rows : a->columns;
    if (!c->rows || !c->columns) return;
    cblas_dgemm(CblasColMajor, flag(op_a), flag(op_b), (int)c->rows, (int)c->columns, (int)inner,
                alpha, a->values, stride_of(a), b->values, stride_of(b), beta, c->values,
                stride_of(c));
}

static surro_status multiply_by_halves(surro_context *ctx, double alpha, const surro_matrix *a,
                                       surro_transposition op_a, const surro_matrix *b,
                                       surro_transposition op_b, double beta, const surro_matrix *c)
{
    const size_t inner = op_a == SURRO_TRANSPOSED ? a->rows : a->columns;
    if (is_brief(c->rows, c->columns, inner)) {
        brief_multiply(alpha, a, op_a, b, op_b, beta, c);
        return surro_check_cancelled(ctx);
    }
    const size_t side = c->rows > c->columns ? c->rows : c->columns;
    const size_t longest = inner > side ? inner : side; /* halving it keeps the parts square */
    for (size_t half = 0; half < 2; half++) {
        const size_t first = half * (longest / 2), count = (longest + half) / 2;
        surro_matrix left = *a, right = *b, out = *c;
        if (longest == inner) {
            left = rows_of(a, opposite(op_a), first, count), right = rows_of(b, op_b, first, count);
            if (half) beta = 1;
        } else if (longest == c->rows)
            left = rows_of(a, op_a, first, count), out = surro_rows_view(c, first, count);
        else
            right = rows_of(b, opposite(op_b), first, count),
            out = surro_columns_view(c, first, count);
        SURRO_TRY(multiply_by_halves(ctx, alpha, &left, op_a, &right, op_b, beta, &out));
    }
    return SURRO_OK;
}

static surro_status multiply_strip(surro_context *ctx, const void *job, size_t first, size_t count)
{
    const operands *of = job;
    surro_matrix a = *of->a, b = *of->b, c = *of->c;
    if (c.rows > c.columns)
        a = rows_of(&a, of->op_a, first, count), c = surro_rows_view(&c, first, count);
    else
        b = rows_of(&b, opposite(of->op_b), first, count), c = surro_columns_view(&c, first, count);
    return multiply_by_halves(ctx, of->alpha, &a, of->op_a, &b, of->op_b, of->beta, &c);
}

surro_status surro_multiply(surro_context *ctx, double alpha, const surro_matrix *a,
                            surro_transposition op_a, const surro_matrix *b,
                            surro_transposition op_b, double beta, const surro_matrix *c)
{
    assert(c->rows == (op_a == SURRO_PLAIN ? a->rows : a->columns));
    assert(c->columns == (op_b == SURRO_PLAIN ? b->columns : b->rows));
    assert((op_a == SURRO_PLAIN ? a->columns : a->rows) ==
           (op_b == SURRO_PLAIN ? b->rows : b->columns));
    const size_t inner = op_a == SURRO_TRANSPOSED ? a->rows : a->columns;
    return in_strips(ctx, c->rows > c->columns ? c->rows : c->columns,
                     volume(c->rows, c->columns, inner), multiply_strip,
                     &(operands){alpha, beta, a, b, c, op_a, op_b});
}

/* Some columns of the triangle: their own small triangle, and the block below it. */
static surro_status add_outer_strip(surro_context *ctx, const void *job, size_t first, size_t count)
{
    const operands *of = job;
    const size_t inner = of->op_a == SURRO_TRANSPOSED ? of->a->rows : of->a->columns,
                 end = first + count;
    if (count > SMALLEST_SPLIT && !is_brief(count, count / 2, inner)) {
        SURRO_TRY(add_outer_strip(ctx, job, first, count / 2));
        return add_outer_strip(ctx, job, first + count / 2, count - count / 2);
    }
    const surro_matrix top = rows_of(of->a, of->op_a, first, count);
    const surro_matrix bottom = rows_of(of->a, of->op_a, end, of->c->rows - end);
    const surro_matrix below = block_view(of->c, end, first, of->c->rows - end, count);
    cblas_dsyrk(CblasColMajor, CblasLower, flag(of->op_a), (int)count, (int)inner, of->alpha,
                top.values, stride_of(&top), 1, element(of->c, first, first), stride_of(of->c));
    return multiply_by_halves(ctx, of->alpha, &bottom, of->op_a, &top, opposite(of->op_a), 1,
                              &below);
}

surro_status add_outer(surro_context *ctx, double alpha, const surro_matrix *a,
                       surro_transposition op, const surro_matrix *c)
{
    const size_t inner = op == SURRO_TRANSPOSED ? a->rows : a->columns;
    return in_strips(ctx, c->rows, volume(c->rows, c->rows / 2, inner), add_outer_strip,
                     &(operands){.alpha = alpha, .a = a, .c = c, .op_a = op});
}
