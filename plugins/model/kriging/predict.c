#include "kriging.h"
#include "linalg/blas.h"
#include "models/paths.h"

#include <float.h>
#include <math.h>

/* For means, so many correlations are made at a time that they stay in the first-level cache. */
enum { CACHED_CORRELATIONS = 2048 };
/* For covariances, so many points at a time that scratch space does not grow with them. */
enum { COVARIANCE_BLOCK = 2048 };

surro_matrix process_points(surro_pool *pool, const kriging *model, size_t columns,
                            const surro_matrix *x)
{
    if (columns == x->columns && !model->logs) return *x;
    const surro_matrix seen = surro_matrix_pick(pool, x, NULL, x->rows, model->inputs, columns);
    for (size_t k = 0; seen.values && k < columns; k++)
        if (log_of(model, model->inputs[k]))
            apply_map(log_of(model, model->inputs[k]), surro_column(&seen, k), x->rows,
                      surro_column(&seen, k), NULL);
    return seen;
}

static surro_pairs pairs_with(const kriging *model, surro_matrix points)
{
    return (surro_pairs){model->gp.data.x, points, model->gp.at.lengths, model->gp.data.inputs};
}

/* Sets f to the trend's columns, and `mean` to its fitted part. */
static surro_status trend_mean(surro_context *ctx, surro_pool *pool, const kriging *model,
                               const surro_matrix *x, surro_matrix *f, const surro_matrix *mean)
{
    *f = surro_matrix_new(pool, x->rows, model->width);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_trend_evaluate(ctx, model->trend, x, f));
    surro_matrix_fill(mean, model->trend->offset);
    surro_multiply_vector(1, f, SURRO_PLAIN, model->coefficients, 1, mean->values);
    return SURRO_OK;
}

static surro_status add_process_mean(surro_context *ctx, const kriging *model, surro_matrix x,
                                     const surro_matrix *r, double *mean)
{
    const surro_pairs pairs = pairs_with(model, x);
    SURRO_TRY(surro_correlate(ctx, model->gp.kernel, &pairs, r));
    for (size_t j = 0; j < x.rows; j++)
        mean[j] += surro_dot(surro_column(r, j), model->weights, r->rows);
    return SURRO_OK;
}

/* m(x) = f(x)' beta + r(x)' K^-1 (y - F beta): the best linear unbiased predictor of Sacks et al.
 * (1989). */
surro_status kriging_predict(surro_context *ctx, const surro_surrogate *surrogate,
                             const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    const size_t n = model->gp.q.rows, step = CACHED_CORRELATIONS / n + 4;
    const surro_matrix points = process_points(scratch, model, model->gp.data.x.columns, x);
    surro_matrix f, r = surro_matrix_new(scratch, n, step);
    SURRO_TRY(trend_mean(ctx, scratch, model, x, &f, out));
    for (size_t first = 0; first < x->rows; first += step) {
        r.columns = smaller(step, x->rows - first);
        SURRO_TRY(add_process_mean(ctx, model, surro_rows_view(&points, first, r.columns), &r,
                                   out->values + first));
    }
    return SURRO_OK;
}

/* The errors at two points have the covariance sigma^2 (r - v'v + u'u), with v = L^-1 r and
 * u = T^-T f - Q'v: Kersaudy et al. (11). These have a column a point. */
typedef struct error_parts {
    surro_matrix x, points; /* in all inputs, and in those of the process */
    surro_matrix v, u;
} error_parts;

/* Also sets `mean`, unless that is NULL. */
static surro_status split_errors(surro_context *ctx, surro_pool *pool, const kriging *model,
                                 surro_matrix x, const surro_matrix *mean, error_parts *parts)
{
    const process *gp = &model->gp;
    const surro_matrix sums = mean ? *mean : surro_matrix_new(pool, x.rows, 1);
    *parts = (error_parts){x, process_points(pool, model, gp->data.x.columns, &x),
                           surro_matrix_new(pool, gp->q.rows, x.rows),
                           surro_matrix_new(pool, gp->q.columns, x.rows)};
    surro_matrix f;
    SURRO_TRY(trend_mean(ctx, pool, model, &x, &f, &sums));
    SURRO_TRY(add_process_mean(ctx, model, parts->points, &parts->v, sums.values));
    for (size_t j = 0; j < gp->q.columns; j++)
        for (size_t i = 0; i < x.rows; i++)
            *element(&parts->u, j, i) = *element(&f, i, model->columns[j]);
    SURRO_TRY(surro_solve_lower(ctx, &gp->factor, SURRO_PLAIN, &parts->v));
    solve_upper(&gp->t, SURRO_TRANSPOSED, &parts->u);
    SURRO_TRY(
        surro_multiply(ctx, -1, &gp->q, SURRO_TRANSPOSED, &parts->v, SURRO_PLAIN, 1, &parts->u));
    return SURRO_OK;
}

surro_status kriging_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                      const surro_matrix *x, const surro_matrix *mean,
                                      const surro_matrix *variance)
{
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    error_parts parts;
    SURRO_TRY(split_errors(ctx, scratch, model, *x, mean, &parts));
    for (size_t i = 0; i < x->rows; i++) {
        const double *v = surro_column(&parts.v, i), *u = surro_column(&parts.u, i);
        double prior = 1;
        const surro_matrix point = surro_rows_view(&parts.points, i, 1),
                           own = surro_matrix_view(&prior, 1, 1);
        if (model->is_nonstationary)
            SURRO_TRY(surro_correlate(
                ctx, model->gp.kernel,
                &(surro_pairs){point, point, model->gp.at.lengths, model->gp.data.inputs}, &own));
        variance->values[i] = model->variance * (fmax(prior - surro_dot(v, v, parts.v.rows), 0) +
                                                 surro_dot(u, u, parts.u.rows));
    }
    return SURRO_OK;
}

void kriging_variance_facts(const surro_surrogate *surrogate, size_t output,
                            surro_variance_facts *facts)
{
    (void)output;
    const kriging *model = surrogate->base.state;
    const surro_value *options = surrogate->base.options, *given = surro_get(options, "noise");
    facts->calibration = surro_get(options, "lengths") || surro_get(options, "variance")
                             ? SURRO_AS_GIVEN
                             : SURRO_OPTIMISTIC;
    if (model->points.noise_is_known)
        facts->noise = facts->known_noise = surro_mean(surro_numbers(given), surro_count(given));
    else if (model->gp.data.noise) facts->noise = model->variance * model->gp.at.nugget;
}

static surro_matrix block_from(const surro_matrix *x, size_t first)
{
    return surro_rows_view(x, first, smaller(COVARIANCE_BLOCK, x->rows - first));
}

/* The rows of `covariance` from `first` on, for one block of a. */
static surro_status covariance_block(surro_context *ctx, const kriging *model,
                                     const surro_matrix *a, size_t first, const error_parts *right,
                                     const surro_matrix *covariance)
{
    SURRO_SCRATCH(scratch);
    const surro_matrix x = block_from(a, first), block = surro_rows_view(covariance, first, x.rows);
    error_parts left = *right;
    if (x.values != right->x.values || x.rows != right->x.rows)
        SURRO_TRY(split_errors(ctx, scratch, model, x, NULL, &left));
    const surro_pairs pairs = {left.points, right->points, model->gp.at.lengths,
                               model->gp.data.inputs};
    SURRO_TRY(surro_correlate(ctx, model->gp.kernel, &pairs, &block));
    SURRO_TRY(
        surro_multiply(ctx, -1, &left.v, SURRO_TRANSPOSED, &right->v, SURRO_PLAIN, 1, &block));
    SURRO_TRY(surro_multiply(ctx, model->variance, &left.u, SURRO_TRANSPOSED, &right->u,
                             SURRO_PLAIN, model->variance, &block));
    return surro_check_cancelled(ctx);
}

surro_status kriging_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                                const surro_matrix *a, const surro_matrix *b,
                                const surro_matrix *covariance)
{
    (void)output;
    const kriging *model = surrogate->base.state;
    for (size_t j = 0; j < b->rows; j += COVARIANCE_BLOCK) {
        SURRO_SCRATCH(scratch);
        error_parts right;
        SURRO_TRY(split_errors(ctx, scratch, model, block_from(b, j), NULL, &right));
        const surro_matrix columns = surro_columns_view(covariance, j, right.x.rows);
        for (size_t i = 0; i < a->rows; i += COVARIANCE_BLOCK)
            SURRO_TRY(covariance_block(ctx, model, a, i, &right, &columns));
    }
    return SURRO_OK;
}

surro_status kriging_sample(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, uint64_t seed, const surro_matrix *paths)
{
    const kriging *model = surrogate->base.state;
    const double round_off = (double)model->gp.q.rows * DBL_EPSILON * model->variance; /* of v'v */
    return gaussian_paths(ctx, surrogate, output, x, round_off, seed, paths);
}

/* dm/dx = (df/dx)' beta + (dr/dx)' weights */
surro_status kriging_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                              const surro_matrix *x, const surro_matrix *gradient)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const kriging *model = surrogate->base.state;
    const surro_kernel *kernel = model->gp.kernel;
    const surro_pairs pairs =
        pairs_with(model, process_points(scratch, model, model->gp.data.x.columns, x));
    const surro_matrix r = surro_matrix_new(scratch, pairs.a.rows, x->rows);
    const surro_matrix of_process = surro_matrix_new(scratch, x->rows, pairs.a.columns);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(
        surro_trend_gradient(ctx, model->trend, x, model->coefficients, model->width, gradient));
    SURRO_TRY(surro_correlate(ctx, kernel, &pairs, &r));
    SURRO_TRY(surro_point_gradient(ctx, kernel, &pairs, &r, model->weights, &of_process));
    for (size_t k = 0; k < of_process.columns; k++) {
        const size_t input = model->inputs[k];
        for (size_t i = 0; i < x->rows; i++) {
            double seen = 0, slope = 1;
            if (log_of(model, input))
                apply_map(log_of(model, input), element(x, i, input), 1, &seen, &slope);
            *element(gradient, i, input) += slope * *element(&of_process, i, k);
        }
    }
    return SURRO_OK;
}
