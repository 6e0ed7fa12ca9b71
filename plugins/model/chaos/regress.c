#include "regress.h"

#include "linalg/blas.h"
#include "linalg/least_squares.h"
#include "models/replicates.h"

#include <string.h>
#include <surro/plugin/tasks.h>

/* From here on the normal equations are tried, which never hold all the columns at once. */
enum { MANY_RUNS = 4000 };
/* They square the condition number. Up to this, one round of refinement wins back every digit. */
#define WORST_CONDITION 1e8

typedef struct regress_job {
    const tensor_basis *basis;
    const surro_terms *terms;
    const surro_matrix *x;
    double *y; /* less its mean, which keeps the digits of a small variation on a large value */
    const regressed *result;
    double *leverages; /* may be NULL */
} regress_job;

static surro_status solve_by_qr(surro_context *ctx, const regress_job *job)
{
    SURRO_SCRATCH(scratch);
    const size_t n = job->x->rows, count = job->terms->count;
    const surro_matrix columns = surro_matrix_new(scratch, n, count);
    least_squares fit = least_squares_new(scratch, job->y, n, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(tensor_columns(ctx, job->basis, job->terms, job->x, &columns));
    for (size_t t = 0; t < count; t++) {
        SURRO_TRY(least_squares_prepare_block(ctx, scratch, &fit, &columns, NULL, t, count));
        if (!least_squares_add(&fit, surro_column(&columns, t), ANY_INDEPENDENT))
            return SURRO_FAIL(ctx, SURRO_NUMERIC, "term %zu depends on those before it", t + 1);
    }
    least_squares_coefficients(&fit, job->result->coefficients);
    memcpy(job->result->residuals, fit.residual, n * sizeof *fit.residual);
    surro_matrix_assign(&job->result->r_inverse, &fit.r_inverse);
    if (job->leverages) memcpy(job->leverages, fit.leverage, n * sizeof *fit.leverage);
    return SURRO_OK;
}

/* Sets `block` to the columns at the runs from `first` on, as many as it has room for. */
static surro_status make_block(surro_context *ctx, const regress_job *job, size_t first,
                               surro_matrix *block)
{
    block->rows = smaller(RUNS_AT_ONCE, job->x->rows - first);
    const surro_matrix x = surro_rows_view(job->x, first, block->rows);
    SURRO_TRY(surro_check_cancelled(ctx));
    return tensor_columns(ctx, job->basis, job->terms, &x, block);
}

/* Sets R^-1 from the Cholesky factor of A'A; SURRO_NUMERIC if that is too close to singular. */
static surro_status factor_gram(surro_context *ctx, const regress_job *job, surro_matrix *block)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix *gram = &job->result->r_inverse;
    double *length2 = surro_doubles(scratch, gram->rows, 1), condition = 0;
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t first = 0; first < job->x->rows; first += RUNS_AT_ONCE) {
        SURRO_TRY(make_block(ctx, job, first, block));
        SURRO_TRY(add_outer(ctx, 1, block, SURRO_TRANSPOSED, gram));
    }
    for (size_t j = 0; j < gram->rows; j++) length2[j] = *element(gram, j, j);
    SURRO_TRY(surro_cholesky(ctx, gram, "the products of the terms"));
    SURRO_TRY(invert_lower(ctx, gram));
    for (size_t j = 0; j < gram->rows; j++)
        for (size_t i = j; i < gram->rows; i++) {
            const double entry = *element(gram, i, j);
            condition += length2[j] * entry * entry;
            *element(gram, i, j) = 0;
            *element(gram, j, i) = entry;
        }
    if (condition <= WORST_CONDITION) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_NUMERIC, "the terms are nearly dependent");
}

/* Sets the residuals of the coefficients so far, and then adds the fit to those. */
static surro_status refine(surro_context *ctx, const regress_job *job, surro_matrix *block)
{
    SURRO_SCRATCH(scratch);
    const regressed *result = job->result;
    double *products = surro_doubles(scratch, block->columns, 1),
           *projection = surro_doubles(scratch, block->columns, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    memcpy(result->residuals, job->y, job->x->rows * sizeof *job->y);
    for (size_t first = 0; first < job->x->rows; first += RUNS_AT_ONCE) {
        SURRO_TRY(make_block(ctx, job, first, block));
        surro_multiply_vector(-1, block, SURRO_PLAIN, result->coefficients, 1,
                              result->residuals + first);
        surro_multiply_vector(1, block, SURRO_TRANSPOSED, result->residuals + first, 1, products);
    }
    surro_multiply_vector(1, &result->r_inverse, SURRO_TRANSPOSED, products, 0, projection);
    surro_multiply_vector(1, &result->r_inverse, SURRO_PLAIN, projection, 1, result->coefficients);
    return SURRO_OK;
}

static surro_status find_leverages(surro_context *ctx, const regress_job *job, surro_matrix *block)
{
    SURRO_SCRATCH(scratch);
    surro_matrix q = surro_matrix_new(scratch, block->columns, RUNS_AT_ONCE); /* transposed */
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t first = 0; first < job->x->rows; first += RUNS_AT_ONCE) {
        SURRO_TRY(make_block(ctx, job, first, block));
        q.columns = block->rows;
        SURRO_TRY(surro_multiply(ctx, 1, &job->result->r_inverse, SURRO_TRANSPOSED, block,
                                 SURRO_TRANSPOSED, 0, &q));
        for (size_t i = 0; i < q.columns; i++)
            job->leverages[first + i] = surro_dot(surro_column(&q, i), surro_column(&q, i), q.rows);
    }
    return SURRO_OK;
}

static surro_status solve_normal_equations(surro_context *ctx, const regress_job *job)
{
    SURRO_SCRATCH(scratch);
    surro_matrix block = surro_matrix_new(scratch, RUNS_AT_ONCE, job->terms->count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(factor_gram(ctx, job, &block));
    /* One round solves, one refines, and one finds the residuals. */
    for (int round = 0; round < 3; round++) SURRO_TRY(refine(ctx, job, &block));
    return job->leverages ? find_leverages(ctx, job, &block) : SURRO_OK;
}

/* Turns leverages into residuals. The runs at one point act as their mean, with all their leverage.
 */
static surro_status leave_points_out(surro_context *ctx, const surro_runs *runs,
                                     const double *residuals, double *loo)
{
    SURRO_SCRATCH(scratch);
    const double *means = mean_by_point(scratch, runs, residuals);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < runs->y.rows; i++) {
        const size_t p = point_of_run(runs, i);
        loo[i] = (residuals[i] - means[p]) +
                 left_out_residual(means[p], runs_at_point(runs, p) * loo[i]);
    }
    return SURRO_OK;
}

surro_status regress(surro_context *ctx, surro_pool *pool, const tensor_basis *basis,
                     const surro_terms *terms, const surro_runs *runs, regressed *result,
                     double *loo)
{
    const size_t n = runs->y.rows, count = terms->count;
    if (count >= n)
        return SURRO_FAIL(ctx, SURRO_INVALID, "%zu terms need more than %zu runs", count, n);
    *result = (regressed){surro_doubles(pool, count, 1), surro_doubles(pool, n, 1),
                          surro_matrix_new(pool, count, count)};
    const regress_job job = {basis, terms, &runs->x, surro_doubles(pool, n, 1), result, loo};
    SURRO_TRY(surro_allocated(ctx, pool));
    const double mean = surro_mean(runs->y.values, n);
    for (size_t i = 0; i < n; i++) job.y[i] = runs->y.values[i] - mean;
    const surro_status status = n < MANY_RUNS ? SURRO_NUMERIC : solve_normal_equations(ctx, &job);
    SURRO_TRY(status == SURRO_NUMERIC ? solve_by_qr(ctx, &job) : status);
    result->coefficients[0] += mean;
    return loo ? leave_points_out(ctx, runs, result->residuals, loo) : SURRO_OK;
}
