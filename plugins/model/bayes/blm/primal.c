/* `factor` is the lower triangle L with L L' = [Mn, c; c', y' Sig^-1 y], for Mn b = c. It comes
 * from a QR factorisation, since the weights of the runs can span many decades. */
#include "linalg/dense.h"
#include "solution.h"

#include <math.h>

static surro_matrix root_of_precision(const solution *s)
{
    const size_t count = s->prior->terms.count;
    return block_view(&s->factor, 0, 0, count, count);
}

/* Run i over its deviation, with its output last. */
static void weigh_run(const regressors *runs, size_t i, double *row, size_t stride)
{
    const double weight = 1 / sqrt(runs->noise[i]);
    for (size_t t = 0; t < runs->terms.columns; t++)
        row[t * stride] = weight * *element(&runs->terms, i, t);
    row[runs->terms.columns * stride] = weight * runs->y[i];
}

static surro_status finish(surro_context *ctx, surro_pool *pool, solution *s)
{
    const surro_matrix root = root_of_precision(s), mean = surro_matrix_new(pool, root.rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t t = 0; t < root.rows; t++) mean.values[t] = *element(&s->factor, root.rows, t);
    brief_solve_lower(&root, SURRO_TRANSPOSED, &mean);
    s->mean = mean.values;
    s->squares = pow(*element(&s->factor, root.rows, root.rows), 2);
    return SURRO_OK;
}

static surro_status solve(surro_context *ctx, surro_pool *pool, const regressors *runs, solution *s)
{
    SURRO_SCRATCH(scratch);
    const size_t n = runs->terms.rows, count = runs->terms.columns;
    const surro_matrix stacked = surro_matrix_new(scratch, n + count, count + 1);
    const surro_matrix upper = surro_matrix_new(scratch, count + 1, count + 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < n; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        weigh_run(runs, i, stacked.values + i, stacked.stride);
    }
    for (size_t t = s->prior->flat; t < count; t++)
        *element(&stacked, n + t, t) = 1 / sqrt(s->prior->variances[t]);
    SURRO_TRY(surro_qr(ctx, &stacked, &upper));
    s->factor = transposed_copy(pool, &upper);
    return finish(ctx, pool, s);
}

/* L L' += row row', by Givens rotations. */
static void rotate_in(const surro_matrix *lower, double *row)
{
    for (size_t j = 0; j < lower->columns; j++) {
        double *column = surro_column(lower, j);
        const double length = hypot(column[j], row[j]);
        if (length == 0) continue;
        const double cosine = column[j] / length, sine = row[j] / length;
        for (size_t i = j; i < lower->rows; i++) {
            const double before = column[i];
            column[i] = cosine * before + sine * row[i];
            row[i] = cosine * row[i] - sine * before;
        }
    }
}

static surro_status update(surro_context *ctx, surro_pool *pool, const solution *old,
                           const regressors *added, solution *s)
{
    s->factor = surro_matrix_copy(pool, &old->factor);
    double *row = surro_doubles(pool, s->factor.rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t i = 0; i < added->terms.rows; i++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        weigh_run(added, i, row, 1);
        rotate_in(&s->factor, row);
    }
    return finish(ctx, pool, s);
}

static surro_status covary(surro_context *ctx, const solution *s, const surro_matrix *a)
{
    const surro_matrix root = root_of_precision(s);
    SURRO_TRY(surro_solve_lower(ctx, &root, SURRO_PLAIN, a));
    SURRO_TRY(surro_solve_lower(ctx, &root, SURRO_TRANSPOSED, a));
    return SURRO_OK;
}

static surro_status variances_of(surro_context *ctx, const solution *s, const surro_matrix *a,
                                 double *variances)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix root = root_of_precision(s), whitened = transposed_copy(scratch, a);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_solve_lower(ctx, &root, SURRO_PLAIN, &whitened));
    for (size_t i = 0; i < a->rows; i++) variances[i] = 0;
    add_column_squares(1, &whitened, variances);
    return SURRO_OK;
}

static surro_status diagonal(surro_context *ctx, const solution *s, double *variances)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix each = identity_matrix(scratch, s->prior->terms.count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    return variances_of(ctx, s, &each, variances);
}

static surro_status leave_out(surro_context *ctx, const solution *s, const regressors *runs,
                              const surro_matrix *gains, double *residuals)
{
    const surro_matrix root = root_of_precision(s);
    for (size_t i = 0; i < gains->columns; i++)
        for (size_t t = 0; t < gains->rows; t++)
            *element(gains, t, i) = *element(&runs->terms, i, t) / runs->noise[i];
    SURRO_TRY(surro_solve_lower(ctx, &root, SURRO_PLAIN, gains));
    surro_multiply_vector(1, &runs->terms, SURRO_PLAIN, s->mean, 0, residuals);
    for (size_t i = 0; i < gains->columns; i++) {
        const double *w = surro_column(gains, i),
                     leverage = surro_dot(w, w, gains->rows) * runs->noise[i];
        residuals[i] = (runs->y[i] - residuals[i]) / (1 - leverage);
    }
    SURRO_TRY(surro_solve_lower(ctx, &root, SURRO_TRANSPOSED, gains));
    return SURRO_OK;
}

const form primal_form = {"primal", solve, update, covary, variances_of, diagonal, leave_out};
