/* Thin QR. Cholesky QR, done twice, is as accurate as Householder's for columns that are not nearly
 * dependent, and faster, since it is all products of matrices (Yamamoto et al., 2015).
 * A pass is R = chol(A'A)', Q = A R^-1. */
#include "linalg/blocking.h"

#include <assert.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { PANEL = 64, FEWEST_FOR_CHOLESKY = 12 };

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
                                 surro_transposition op)
{
    const surro_matrix panel = panel_at(h, first);
    size_t step = h->a->columns;
    while (step > PANEL && !is_brief(2 * panel.rows, panel.columns, step)) step = (step + 1) / 2;
    for (size_t j = first + panel.columns; j < h->a->columns; j += step)
        SURRO_TRY(
            check_lapack(ctx, "dormqr",
                         LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', op == SURRO_PLAIN ? 'N' : 'T',
                                             (int)panel.rows, (int)smaller(step, h->a->columns - j),
                                             (int)panel.columns, panel.values, stride_of(h->a),
                                             h->scales + first, element(h->a, first, j),
                                             stride_of(h->a), h->work, h->work_size)));
    return SURRO_OK;
}

static surro_status reduce_panel(surro_context *ctx, const reflections *h, size_t first)
{
    const surro_matrix panel = panel_at(h, first);
    SURRO_TRY(check_lapack(ctx, "dgeqrf",
                           LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, (int)panel.rows,
                                               (int)panel.columns, panel.values, stride_of(h->a),
                                               h->scales + first, h->work, h->work_size)));
    return reflect_rest(ctx, h, first, SURRO_TRANSPOSED);
}

/* Turns a panel into columns of Q, once the later ones are. */
static surro_status expand_panel(surro_context *ctx, const reflections *h, size_t first)
{
    const surro_matrix panel = panel_at(h, first);
    SURRO_TRY(reflect_rest(ctx, h, first, SURRO_PLAIN));
    return check_lapack(ctx, "dorgqr",
                        LAPACKE_dorgqr_work(LAPACK_COL_MAJOR, (int)panel.rows, (int)panel.columns,
                                            (int)panel.columns, panel.values, stride_of(h->a),
                                            h->scales + first, h->work, h->work_size));
}

static surro_status by_reflections(surro_context *ctx, const surro_matrix *a, const surro_matrix *r)
{
    const size_t p = a->columns, work_size = (p + PANEL + 1) * PANEL;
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

/* Then its eigenvalues are between 1/2 and 3/2. */
static bool is_near_identity(const surro_matrix *gram)
{
    double squares = 0;
    for (size_t j = 0; j < gram->columns; j++)
        for (size_t i = j; i < gram->rows; i++)
            squares += 2 * pow(*element(gram, i, j) - (i == j), 2);
    return squares < 0.25;
}

/* The second pass. `r` comes as the Gram matrix of `a`, and op(r) ends as its R. */
static surro_status make_orthonormal(surro_context *ctx, const surro_matrix *a,
                                     const surro_matrix *r, surro_transposition *op)
{
    *op = is_near_identity(r) ? SURRO_TRANSPOSED : SURRO_PLAIN;
    if (*op == SURRO_PLAIN) return by_reflections(ctx, a, r);
    SURRO_TRY(surro_cholesky(ctx, r, "the Gram matrix"));
    return solve_lower_by_rows(ctx, r, a);
}

surro_status surro_qr(surro_context *ctx, const surro_matrix *a, const surro_matrix *r)
{
    assert(a->rows >= a->columns && r->rows >= a->columns && r->columns >= a->columns);
    const size_t p = a->columns;
    if (p < FEWEST_FOR_CHOLESKY) return p ? by_reflections(ctx, a, r) : SURRO_OK;
    SURRO_SCRATCH(scratch);
    const surro_matrix first = surro_matrix_new(scratch, p, p),
                       second = surro_matrix_new(scratch, p, p),
                       product = block_view(r, 0, 0, p, p);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(add_outer(ctx, 1, a, SURRO_TRANSPOSED, &first));
    const surro_status status = surro_cholesky(ctx, &first, "the Gram matrix");
    if (status == SURRO_NUMERIC) return by_reflections(ctx, a, r);
    SURRO_TRY(status);
    SURRO_TRY(solve_lower_by_rows(ctx, &first, a));
    SURRO_TRY(add_outer(ctx, 1, a, SURRO_TRANSPOSED, &second));
    surro_transposition op = SURRO_PLAIN;
    SURRO_TRY(make_orthonormal(ctx, a, &second, &op));
    return surro_multiply(ctx, 1, &second, op, &first, SURRO_TRANSPOSED, 0, &product);
}
