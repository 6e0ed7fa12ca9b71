/* The discrete expansion, of the centred runs. No matrix here is larger than they are. */
#include "kl.h"

#include "linalg/blas.h"
#include "linalg/dense.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* As SHORTEST_MODE, for the modes of a a', which has half the digits. */
#define SHORTEST_SQUARED_MODE 1e-5
/* The share of a point's own variance that those modes may miss. */
#define TOLERATED_LOSS 1e-4

double eigenvalue(const surro_matrix *modes, size_t i)
{
    return surro_dot(surro_column(modes, i), surro_column(modes, i), modes->rows);
}

double sum_of_squares(const surro_matrix *m)
{
    double sum = 0;
    for (size_t j = 0; j < m->columns; j++) sum += eigenvalue(m, j);
    return sum;
}

surro_status centre(surro_context *ctx, surro_pool *pool, const surro_matrix *y, double *means,
                    surro_matrix *centred)
{
    *centred = surro_matrix_new(pool, y->rows, y->columns);
    double *row = surro_doubles(pool, y->columns, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < y->rows; i++) {
        for (size_t k = 0; k < y->columns; k++) row[k] = *element(y, i, k);
        means[i] = surro_mean(row, y->columns);
    }
    for (size_t k = 0; k < y->columns; k++)
        for (size_t i = 0; i < y->rows; i++) *element(centred, i, k) = *element(y, i, k) - means[i];
    if (isfinite(sum_of_squares(centred))) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID, "the outputs are too large to square; change their unit");
}

/* LAPACK cannot be interrupted. By divide and conquer it ends several times sooner than by dgesvd,
 * though it makes the right vectors too. */
static surro_status left_singular_vectors(surro_context *ctx, const surro_matrix *a,
                                          const surro_matrix *vectors, double *values)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix copy = surro_matrix_copy(scratch, a);
    const surro_matrix right = surro_matrix_new(scratch, vectors->columns, a->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    const int rows = (int)a->rows;
    const lapack_int info =
        LAPACKE_dgesdd(LAPACK_COL_MAJOR, 'S', rows, (int)a->columns, copy.values, rows, values,
                       vectors->values, rows, right.values, (int)right.rows);
    if (info == 0) return surro_check_cancelled(ctx);
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "LAPACK's dgesdd failed with status %d", (int)info);
}

static surro_status decompose_square(surro_context *ctx, const surro_matrix *a,
                                     const surro_matrix *vectors, double *values)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix square = surro_matrix_new(scratch, a->rows, a->rows);
    double *rising = surro_doubles(scratch, a->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_multiply(ctx, 1, a, SURRO_PLAIN, a, SURRO_TRANSPOSED, 0, &square));
    SURRO_TRY(surro_eigen(ctx, &square, rising));
    for (size_t i = 0, from = a->rows; from-- > 0; i++) {
        values[i] = sqrt(fmax(rising[from], 0));
        memcpy(surro_column(vectors, i), surro_column(&square, from), a->rows * sizeof(double));
    }
    return surro_check_cancelled(ctx);
}

/* An eigenvector has either sign; this one makes its largest entry positive. */
static double sign_of(const double *vector, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        if (fabs(vector[i]) > fabs(largest)) largest = vector[i];
    return copysign(1, largest);
}

/* The leading vectors, scaled in place to their lengths, while those are above `shortest`. */
static surro_matrix scale_to_modes(const surro_matrix *vectors, const double *values, double weight,
                                   double shortest)
{
    surro_matrix modes = *vectors;
    size_t count = 0;
    for (; count < modes.columns && weight * values[count] > shortest; count++) {
        double *mode = surro_column(&modes, count);
        surro_scale(sign_of(mode, modes.rows) * weight * values[count], mode, modes.rows);
    }
    modes.columns = count;
    return modes;
}

static double row_squares(const surro_matrix *m, size_t i)
{
    double sum = 0;
    for (size_t j = 0; j < m->columns; j++) sum += *element(m, i, j) * *element(m, i, j);
    return sum;
}

static bool hold_every_point(const surro_matrix *modes, const surro_matrix *a, double weight,
                             double negligible)
{
    for (size_t i = 0; i < a->rows; i++) {
        const double variance = weight * weight * row_squares(a, i);
        if (variance - row_squares(modes, i) > TOLERATED_LOSS * variance + negligible * negligible)
            return false;
    }
    return true;
}

/* With more columns than rows, a a' is far quicker to decompose. That will do unless the digits
 * that it loses are the scatter of a quiet point. */
surro_status find_modes(surro_context *ctx, surro_pool *pool, const surro_matrix *a, double weight,
                        double negligible, surro_matrix *modes)
{
    const surro_matrix vectors = surro_matrix_new(pool, a->rows, smaller(a->rows, a->columns));
    double *values = surro_doubles(pool, vectors.columns, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    *modes = vectors;
    if (vectors.columns == 0) return SURRO_OK;
    if (a->columns > a->rows) {
        SURRO_TRY(decompose_square(ctx, a, &vectors, values));
        *modes = scale_to_modes(&vectors, values, weight,
                                fmax(negligible, SHORTEST_SQUARED_MODE * weight * values[0]));
        if (hold_every_point(modes, a, weight, negligible)) return SURRO_OK;
    }
    SURRO_TRY(left_singular_vectors(ctx, a, &vectors, values));
    *modes = scale_to_modes(&vectors, values, weight,
                            fmax(negligible, SHORTEST_MODE * weight * values[0]));
    return SURRO_OK;
}

size_t count_kept(const surro_matrix *modes, const surro_value *options)
{
    const size_t most = smaller(surro_get_size(options, "modes", SIZE_MAX), modes->columns);
    const double wanted = surro_get_number(options, "share") * sum_of_squares(modes);
    size_t count = 0;
    double held = 0;
    while (count < most && held < wanted) held += eigenvalue(modes, count++);
    return count;
}

surro_status project(surro_context *ctx, surro_pool *pool, const surro_matrix *centred, kl *model)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *modes = &model->modes.y, duals = surro_matrix_copy(scratch, modes);
    model->scores = surro_matrix_new(pool, modes->columns, centred->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < modes->columns; i++) {
        if (!isnormal(eigenvalue(modes, i)))
            return SURRO_FAIL(ctx, SURRO_NUMERIC, "mode %zu is too small or too large to square",
                              i + 1);
        surro_scale(1 / eigenvalue(modes, i), surro_column(&duals, i), duals.rows);
    }
    SURRO_TRY(surro_multiply(ctx, 1, &duals, SURRO_TRANSPOSED, centred, SURRO_PLAIN, 0,
                             &model->scores)); /* (11) */
    const double total = sum_of_squares(centred) / (double)centred->columns;
    model->share = total > 0 ? fmin(sum_of_squares(modes) / total, 1) : 1;
    return SURRO_OK;
}
