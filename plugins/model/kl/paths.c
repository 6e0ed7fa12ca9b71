/* Trajectories at new points: those of the seeds, new ones, and their covariance. */
#include "kl.h"

#include "linalg/blas.h"

#include <math.h>
#include <string.h>

static surro_status modes_at(surro_context *ctx, surro_pool *pool, const kl *model,
                             const surro_matrix *x, surro_matrix *modes)
{
    if (model->mode_model)
        return surro_predict(ctx, pool, model->mode_model, SURRO_ALL_OUTPUTS, x, modes, NULL);
    const polynomial_modes *polynomials = model->polynomials;
    const surro_matrix columns =
        surro_matrix_new(pool, x->rows, polynomials ? polynomials->terms.count : 0);
    *modes = surro_matrix_new(pool, x->rows, model->scores.rows);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!polynomials) return SURRO_OK;
    SURRO_TRY(tensor_columns(ctx, &polynomials->basis, &polynomials->terms, x, &columns));
    SURRO_TRY(surro_multiply(ctx, 1, &columns, SURRO_PLAIN, &polynomials->coefficients, SURRO_PLAIN,
                             0, modes));
    return SURRO_OK;
}

/* (9), with the mean: a path for each column of scores. */
static surro_status paths_at(surro_context *ctx, const kl *model, const surro_matrix *x,
                             const surro_matrix *scores, const surro_matrix *paths)
{
    SURRO_SCRATCH(scratch);
    surro_matrix mean, modes;
    SURRO_TRY(surro_predict(ctx, scratch, model->mean_model, 0, x, &mean, NULL));
    SURRO_TRY(modes_at(ctx, scratch, model, x, &modes));
    for (size_t k = 0; k < paths->columns; k++)
        memcpy(surro_column(paths, k), mean.values, x->rows * sizeof(double));
    SURRO_TRY(surro_multiply(ctx, 1, &modes, SURRO_PLAIN, scores, SURRO_PLAIN, 1, paths));
    return SURRO_OK;
}

surro_status kl_predict(surro_context *ctx, const surro_surrogate *surrogate, const surro_matrix *x,
                        const surro_matrix *out)
{
    const kl *model = surrogate->base.state;
    return paths_at(ctx, model, x, &model->scores, out);
}

surro_status kl_predict_output(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *x, double *means)
{
    const kl *model = surrogate->base.state;
    const surro_matrix scores = surro_columns_view(&model->scores, output, 1);
    const surro_matrix path = surro_matrix_view(means, x->rows, 1);
    return paths_at(ctx, model, x, &scores, &path);
}

surro_status kl_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                           const surro_matrix *a, const surro_matrix *b,
                           const surro_matrix *covariance)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    surro_matrix at_a, at_b;
    SURRO_TRY(modes_at(ctx, scratch, surrogate->base.state, a, &at_a));
    if (b == a) at_b = at_a;
    else SURRO_TRY(modes_at(ctx, scratch, surrogate->base.state, b, &at_b));
    SURRO_TRY(surro_multiply(ctx, 1, &at_a, SURRO_PLAIN, &at_b, SURRO_TRANSPOSED, 0, covariance));
    return SURRO_OK;
}

/* A seed's scores, blurred by Silverman's bandwidth and shrunk back to unit variance. The scores
 * of one seed stay together: they are uncorrelated, but not independent. */
static void draw_scores(const surro_matrix *known, bool gaussian, surro_random random,
                        double *scores)
{
    const double h = pow(4 / (3 * (double)known->columns), 0.2);
    const double *seed = surro_column(known, surro_random_below(&random, known->columns));
    for (size_t i = 0; i < known->rows; i++) {
        const double z = surro_random_normal(&random);
        scores[i] = gaussian ? z : (seed[i] + h * z) / sqrt(1 + h * h);
    }
}

surro_status kl_sample(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                       const surro_matrix *x, uint64_t seed, const surro_matrix *paths)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const kl *model = surrogate->base.state;
    const bool gaussian = surro_is(surrogate->base.options, "sampling", "gaussian");
    surro_matrix mean, modes;
    double *scores = surro_doubles(scratch, model->scores.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_predict(ctx, scratch, model->mean_model, 0, x, &mean, NULL));
    SURRO_TRY(modes_at(ctx, scratch, model, x, &modes));
    for (size_t j = 0; j < paths->columns; j++) {
        SURRO_TRY(surro_check_cancelled(ctx));
        draw_scores(&model->scores, gaussian, surro_random_stream(seed, j), scores);
        memcpy(surro_column(paths, j), mean.values, x->rows * sizeof(double));
        surro_multiply_vector(1, &modes, SURRO_PLAIN, scores, 1, surro_column(paths, j));
    }
    return SURRO_OK;
}
