#include "kriging/kriging.h"
#include "numerics/linear.h"

#include <math.h>

/* For means, so many correlations are made at a time that they stay in the first-level cache. */
enum { CACHED_CORRELATIONS = 2048 };

static surro_pairs pairs_with(const kriging *model, surro_matrix points)
{
    return (surro_pairs){model->gp.data.x, points, model->gp.at.lengths};
}

/* Sets f to the trend's columns, and `mean` to its fitted part. */
static surro_status trend_mean(surro_context *ctx, surro_pool *pool, const kriging *model,
                               const surro_matrix *x, surro_matrix *f, const surro_matrix *mean)
{
    *f = surro_matrix_new(pool, x->rows, model->width);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_trend_evaluate(ctx, model->trend, x, f));
    surro_matrix_fill(mean, model->trend->offset);
    multiply_vector(1, f, PLAIN, model->coefficients, 1, mean->values);
    return SURRO_OK;
}

static surro_status add_process_mean(surro_context *ctx, const kriging *model, surro_matrix x,
                                     const surro_matrix *r, double *mean)
{
    const surro_pairs pairs = pairs_with(model, x);
    SURRO_TRY(surro_correlate(ctx, model->gp.data.kernel, &pairs, r));
    for (size_t j = 0; j < x.rows; j++) mean[j] += dot(surro_column(r, j), model->weights, r->rows);
    return SURRO_OK;
}

surro_status kriging_predict(surro_context *ctx, const surro_surrogate *surrogate,
                             const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    const size_t n = model->gp.q.rows, step = CACHED_CORRELATIONS / n + 4;
    surro_matrix f, r = surro_matrix_new(scratch, n, step);
    SURRO_TRY(trend_mean(ctx, scratch, model, x, &f, out));
    for (size_t first = 0; first < x->rows; first += step) {
        r.columns = smaller(step, x->rows - first);
        SURRO_TRY(add_process_mean(ctx, model, surro_rows_view(x, first, r.columns), &r,
                                   out->values + first));
    }
    return SURRO_OK;
}

/* sigma^2 (1 - v'v + u'u), with v = L^-1 r and u = T^-T f - Q'v: Kersaudy et al. (11). */
surro_status kriging_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                      const surro_matrix *x, const surro_matrix *mean,
                                      const surro_matrix *variance)
{
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    const process *gp = &model->gp;
    const size_t n = gp->q.rows, p = gp->q.columns;
    const surro_matrix v = surro_matrix_new(scratch, n, x->rows);
    const surro_matrix u = surro_matrix_new(scratch, p, x->rows);
    surro_matrix f;
    SURRO_TRY(trend_mean(ctx, scratch, model, x, &f, mean));
    SURRO_TRY(add_process_mean(ctx, model, *x, &v, mean->values));
    for (size_t j = 0; j < p; j++)
        for (size_t i = 0; i < x->rows; i++)
            *element(&u, j, i) = *element(&f, i, model->columns[j]);
    solve_lower(&gp->factor, PLAIN, &v);
    solve_upper(&gp->t, TRANSPOSED, &u);
    multiply(-1, &gp->q, TRANSPOSED, &v, PLAIN, 1, &u);
    for (size_t i = 0; i < x->rows; i++) {
        const double *vi = surro_column(&v, i), *ui = surro_column(&u, i);
        variance->values[i] = model->variance * (fmax(1 - dot(vi, vi, n), 0) + dot(ui, ui, p));
    }
    return SURRO_OK;
}

surro_status kriging_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                              const surro_matrix *x, const surro_matrix *gradient)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    const surro_kernel *kernel = model->gp.data.kernel;
    const surro_pairs pairs = pairs_with(model, *x);
    const surro_matrix r = surro_matrix_new(scratch, pairs.a.rows, x->rows);
    const surro_matrix of_process = surro_matrix_new(scratch, x->rows, x->columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(
        surro_trend_gradient(ctx, model->trend, x, model->coefficients, model->width, gradient));
    SURRO_TRY(surro_correlate(ctx, kernel, &pairs, &r));
    SURRO_TRY(surro_point_gradient(ctx, kernel, &pairs, &r, model->weights, &of_process));
    for (size_t k = 0; k < x->columns; k++)
        add_scaled(1, surro_column(&of_process, k), surro_column(gradient, k), x->rows);
    return SURRO_OK;
}

surro_status kriging_loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                         double *residuals)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    double *errors = surro_doubles(scratch, model->gp.q.columns + 1, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(process_loo(ctx, &model->gp, errors, residuals));
    scale(model->unit, residuals, model->gp.q.rows);
    return SURRO_OK;
}
