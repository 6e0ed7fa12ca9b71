/* With R the trend's terms at the runs, Z the others, Lz their variances and L L' = Sig + Z Lz Z':
 * `factor` is L^-1 [R, Z, y, I], and `trend_basis` times `trend_factor` is the QR of L^-1 R. */
#include "linalg/dense.h"
#include "solution.h"

#include <math.h>

static surro_matrix random_part(const solution *s, const surro_matrix *terms)
{
    return surro_columns_view(terms, s->prior->flat, s->prior->terms.count - s->prior->flat);
}

static surro_matrix random_rows(const solution *s, const surro_matrix *a)
{
    return surro_rows_view(a, s->prior->flat, a->rows - s->prior->flat);
}

static const double *random_variances(const solution *s)
{
    return s->prior->variances + s->prior->flat;
}

/* The coefficients for columns of whitened outputs, which become their residuals. */
static surro_status regress(surro_context *ctx, const solution *s, const surro_matrix *outputs,
                            const surro_matrix *found)
{
    const surro_matrix z = random_part(s, &s->factor), random = random_rows(s, found);
    const surro_matrix trend = surro_rows_view(found, 0, s->prior->flat);
    brief_multiply(1, &s->trend_basis, SURRO_TRANSPOSED, outputs, SURRO_PLAIN, 0, &trend);
    brief_multiply(-1, &s->trend_basis, SURRO_PLAIN, &trend, SURRO_PLAIN, 1, outputs);
    solve_upper(&s->trend_factor, SURRO_PLAIN, &trend);
    SURRO_TRY(surro_multiply(ctx, 1, &z, SURRO_TRANSPOSED, outputs, SURRO_PLAIN, 0, &random));
    scale_rows(&random, random_variances(s));
    return SURRO_OK;
}

static surro_status finish(surro_context *ctx, surro_pool *pool, solution *s)
{
    const size_t count = s->prior->terms.count, flat = s->prior->flat;
    const surro_matrix trend = surro_columns_view(&s->factor, 0, flat);
    const surro_matrix y = surro_columns_view(&s->factor, count, 1);
    const surro_matrix residual = surro_matrix_copy(pool, &y);
    const surro_matrix mean = surro_matrix_new(pool, count, 1);
    s->trend_basis = surro_matrix_copy(pool, &trend);
    s->trend_factor = surro_matrix_new(pool, flat, flat);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_qr(ctx, &s->trend_basis, &s->trend_factor));
    SURRO_TRY(regress(ctx, s, &residual, &mean));
    s->mean = mean.values;
    s->squares = surro_dot(residual.values, residual.values, residual.rows);
    return SURRO_OK;
}

/* Whitens the runs into the last rows of `factor`, given the rows above: a step of a block Cholesky
 * factorisation. */
static surro_status append(surro_context *ctx, const regressors *runs, const solution *s)
{
    SURRO_SCRATCH(scratch);
    const size_t n = runs->terms.rows, before = s->factor.rows - n, count = runs->terms.columns;
    const surro_matrix above = surro_rows_view(&s->factor, 0, before);
    const surro_matrix rows = surro_rows_view(&s->factor, before, n);
    const surro_matrix z = random_part(s, &runs->terms), z_above = random_part(s, &above);
    const surro_matrix weighted = transposed_copy(scratch, &z),
                       own = surro_matrix_new(scratch, n, n);
    const surro_matrix link = surro_matrix_new(scratch, before, n);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_check_cancelled(ctx));
    scale_rows(&weighted, random_variances(s));
    SURRO_TRY(surro_multiply(ctx, 1, &z, SURRO_PLAIN, &weighted, SURRO_PLAIN, 0, &own));
    const surro_matrix terms = surro_columns_view(&rows, 0, count);
    surro_matrix_assign(&terms, &runs->terms);
    for (size_t i = 0; i < n; i++) {
        *element(&own, i, i) += runs->noise[i];
        *element(&rows, i, count) = runs->y[i];
        *element(&rows, i, count + 1 + before + i) = 1;
    }
    SURRO_TRY(surro_multiply(ctx, 1, &z_above, SURRO_PLAIN, &weighted, SURRO_PLAIN, 0, &link));
    SURRO_TRY(surro_multiply(ctx, -1, &link, SURRO_TRANSPOSED, &link, SURRO_PLAIN, 1, &own));
    SURRO_TRY(surro_multiply(ctx, -1, &link, SURRO_TRANSPOSED, &above, SURRO_PLAIN, 1, &rows));
    SURRO_TRY(surro_cholesky(ctx, &own, "the covariance of the runs"));
    SURRO_TRY(surro_solve_lower(ctx, &own, SURRO_PLAIN, &rows));
    return SURRO_OK;
}

static surro_status update(surro_context *ctx, surro_pool *pool, const solution *old,
                           const regressors *added, solution *s)
{
    const size_t n = old->factor.rows + added->terms.rows;
    s->factor = surro_matrix_new(pool, n, added->terms.columns + 1 + n);
    SURRO_TRY(surro_allocated(ctx, pool));
    const surro_matrix kept = block_view(&s->factor, 0, 0, old->factor.rows, old->factor.columns);
    surro_matrix_assign(&kept, &old->factor);
    SURRO_TRY(append(ctx, added, s));
    return finish(ctx, pool, s);
}

static surro_status solve(surro_context *ctx, surro_pool *pool, const regressors *runs, solution *s)
{
    return update(ctx, pool, &(solution){0}, runs, s);
}

/* Makes h = L^-1 Z Lz a_Z. In `a` it leaves Lz a_Z, and t of the trend whitened, so that a variance
 * is a_Z' Lz a_Z - h'h + t't. */
static surro_status whiten(surro_context *ctx, surro_pool *pool, const solution *s,
                           const surro_matrix *a, surro_matrix *h)
{
    const surro_matrix z = random_part(s, &s->factor), random = random_rows(s, a);
    const surro_matrix trend = surro_rows_view(a, 0, s->prior->flat);
    *h = surro_matrix_new(pool, z.rows, a->columns);
    SURRO_TRY(surro_allocated(ctx, pool));
    scale_rows(&random, random_variances(s));
    SURRO_TRY(surro_multiply(ctx, 1, &z, SURRO_PLAIN, &random, SURRO_PLAIN, 0, h));
    solve_upper(&s->trend_factor, SURRO_TRANSPOSED, &trend);
    brief_multiply(-1, &s->trend_basis, SURRO_TRANSPOSED, h, SURRO_PLAIN, 1, &trend);
    return SURRO_OK;
}

static surro_status covary(surro_context *ctx, const solution *s, const surro_matrix *a)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix z = random_part(s, &s->factor), random = random_rows(s, a);
    const surro_matrix trend = surro_rows_view(a, 0, s->prior->flat);
    const surro_matrix explained = surro_matrix_new(scratch, random.rows, a->columns);
    surro_matrix h;
    SURRO_TRY(whiten(ctx, scratch, s, a, &h));
    brief_multiply(1, &s->trend_basis, SURRO_PLAIN, &trend, SURRO_PLAIN, 1, &h);
    solve_upper(&s->trend_factor, SURRO_PLAIN, &trend);
    SURRO_TRY(surro_multiply(ctx, 1, &z, SURRO_TRANSPOSED, &h, SURRO_PLAIN, 0, &explained));
    scale_rows(&explained, random_variances(s));
    for (size_t j = 0; j < a->columns; j++)
        surro_add_scaled(-1, surro_column(&explained, j), surro_column(&random, j), random.rows);
    return SURRO_OK;
}

/* As `whiten`, but on rows: designs ask this for many points after every run. */
static surro_status variances_of(surro_context *ctx, const solution *s, const surro_matrix *a,
                                 double *variances)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix z = random_part(s, &s->factor), random = random_part(s, a);
    const surro_matrix trend = surro_columns_view(a, 0, s->prior->flat),
                       t = transposed_copy(scratch, &trend);
    const surro_matrix weighted = surro_matrix_new(scratch, a->rows, random.columns);
    const surro_matrix h = surro_matrix_new(scratch, z.rows, a->rows);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < a->rows; i++) variances[i] = 0;
    for (size_t j = 0; j < random.columns; j++) {
        const double *term = surro_column(&random, j), variance = random_variances(s)[j];
        double *own = surro_column(&weighted, j);
#pragma omp simd
        for (size_t i = 0; i < a->rows; i++) {
            own[i] = variance * term[i];
            variances[i] += own[i] * term[i];
        }
    }
    SURRO_TRY(surro_multiply(ctx, 1, &z, SURRO_PLAIN, &weighted, SURRO_TRANSPOSED, 0, &h));
    solve_upper(&s->trend_factor, SURRO_TRANSPOSED, &t);
    brief_multiply(-1, &s->trend_basis, SURRO_TRANSPOSED, &h, SURRO_PLAIN, 1, &t);
    add_column_squares(-1, &h, variances);
    add_column_squares(1, &t, variances);
    for (size_t i = 0; i < a->rows; i++) variances[i] = fmax(variances[i], 0);
    return SURRO_OK;
}

static surro_status diagonal(surro_context *ctx, const solution *s, double *variances)
{
    SURRO_SCRATCH(scratch);
    const size_t flat = s->prior->flat;
    const surro_matrix z = random_part(s, &s->factor), inverse = identity_matrix(scratch, flat);
    const surro_matrix on_trend = surro_matrix_new(scratch, flat, z.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    solve_upper(&s->trend_factor, SURRO_TRANSPOSED, &inverse);
    brief_multiply(1, &s->trend_basis, SURRO_TRANSPOSED, &z, SURRO_PLAIN, 0, &on_trend);
    for (size_t t = 0; t < flat + z.columns; t++) variances[t] = 0;
    add_column_squares(1, &inverse, variances);
    add_column_squares(1, &z, variances + flat);
    add_column_squares(-1, &on_trend, variances + flat);
    for (size_t t = flat; t < flat + z.columns; t++)
        variances[t] = s->prior->variances[t] * fmax(1 - s->prior->variances[t] * variances[t], 0);
    return SURRO_OK;
}

static surro_status leave_out(surro_context *ctx, const solution *s, const regressors *runs,
                              const surro_matrix *gains, double *residuals)
{
    SURRO_SCRATCH(scratch);
    const size_t n = runs->terms.rows, count = runs->terms.columns;
    const surro_matrix inverse = surro_columns_view(&s->factor, count + 1, n);
    const surro_matrix left = surro_matrix_copy(scratch, &inverse);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(regress(ctx, s, &left, gains));
    for (size_t i = 0; i < n; i++) {
        const double *own = surro_column(&left, i);
        residuals[i] = surro_dot(own, surro_column(&s->factor, count), n) / surro_dot(own, own, n);
    }
    return SURRO_OK;
}

const form dual_form = {"dual", solve, update, covary, variances_of, diagonal, leave_out};
