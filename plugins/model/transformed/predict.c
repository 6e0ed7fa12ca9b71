/* The prediction is the inverse transform of the inner model's, and so the output's median. An
 * error is taken through the inverse along its secant over a standard deviation on either side. */
#include "transformed.h"

#include "linalg/blas.h"
#include "models/paths.h"

#include <math.h>

/* The inner model at some points. The last three are there only if the errors were asked for. */
typedef struct latent {
    surro_matrix points, mean;
    surro_matrix variance, noise; /* the first includes the second */
    double *secant;
} latent;

/* A model without variances has the same error everywhere, whose size the core calibrates. */
static double nominal_variance(const transformed *model)
{
    return pow(1e-2 * surro_deviation(model->runs.y.values, model->runs.y.rows), 2);
}

/* There the output is held at 0, and the inner model is wrong by at least as much as it is below.
 */
static bool is_clipped(const transformed *model, double mean)
{
    return model->output_power > 0 && model->output_power != 1 && mean < 0;
}

static double secant_of(const transformed *model, double mean, double variance)
{
    const double power = model->output_power,
                 sd = fmax(sqrt(variance), 1e-6 * sqrt(nominal_variance(model)));
    if (power == 1) return 1;
    if (is_clipped(model, mean)) return root_of(power, hypot(mean, sd)) / sd;
    /* A negative power's inverse has a pole at 0, from which the secant keeps away. */
    const double reach = power < 0 ? fmin(sd, fabs(mean) / 2) : sd;
    return (root_of(power, mean + reach) - root_of(power, mean - reach)) / (2 * reach);
}

static surro_status latent_at(surro_context *ctx, surro_pool *pool, const transformed *model,
                              const surro_matrix *x, bool with_errors, latent *g)
{
    const bool has_variances = with_errors && surro_has_variances(model->inner);
    SURRO_TRY(transform_points(ctx, pool, model, x, &g->points));
    SURRO_TRY(surro_predict(ctx, pool, model->inner, 0, &g->points, &g->mean,
                            has_variances ? &g->variance : NULL));
    if (!with_errors) return SURRO_OK;
    if (!has_variances) g->variance = surro_matrix_new(pool, x->rows, 1);
    g->noise = surro_matrix_new(pool, x->rows, 1);
    g->secant = surro_doubles(pool, x->rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    if (!has_variances) surro_matrix_fill(&g->variance, nominal_variance(model));
    SURRO_TRY(surro_model_predict_noise(ctx, model->inner, 0, &g->points, &g->noise));
    for (size_t i = 0; i < x->rows; i++) {
        if (!model->has_noise) g->variance.values[i] += g->noise.values[i];
        g->secant[i] = secant_of(model, g->mean.values[i], g->variance.values[i]);
    }
    return SURRO_OK;
}

/* `variance` may be NULL. */
surro_status transformed_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                          const surro_matrix *x, const surro_matrix *mean,
                                          const surro_matrix *variance)
{
    SURRO_SCRATCH(scratch);
    const transformed *model = surrogate->base.state;
    latent g;
    SURRO_TRY(latent_at(ctx, scratch, model, x, variance != NULL, &g));
    for (size_t i = 0; i < x->rows; i++) {
        mean->values[i] = root_of(model->output_power, g.mean.values[i]);
        if (variance) variance->values[i] = pow(g.secant[i], 2) * g.variance.values[i];
    }
    return SURRO_OK;
}

surro_status transformed_predict(surro_context *ctx, const surro_surrogate *surrogate,
                                 const surro_matrix *x, const surro_matrix *out)
{
    return transformed_predict_variance(ctx, surrogate, x, out, NULL);
}

surro_status transformed_predict_noise(surro_context *ctx, const surro_surrogate *surrogate,
                                       const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    latent g;
    SURRO_TRY(latent_at(ctx, scratch, surrogate->base.state, x, true, &g));
    for (size_t i = 0; i < x->rows; i++) out->values[i] = pow(g.secant[i], 2) * g.noise.values[i];
    return SURRO_OK;
}

/* A bound past a negative power's pole would be infinite: it stops at a thousandth of the way
 * there. */
surro_status transformed_from_normal(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const transformed *model = surrogate->base.state;
    const double power = model->output_power;
    const surro_matrix errors = surro_matrix_copy(scratch, out);
    latent g;
    SURRO_TRY(latent_at(ctx, scratch, model, x, true, &g));
    for (size_t j = 0; j < out->columns; j++)
        for (size_t i = 0; i < x->rows; i++)
            *element(out, i, j) /= g.secant[i] > 0 ? g.secant[i] : INFINITY;
    SURRO_TRY(surro_model_from_normal(ctx, model->inner, 0, &g.points, out));
    for (size_t j = 0; j < out->columns; j++)
        for (size_t i = 0; i < x->rows; i++) {
            const double z = *element(out, i, j);
            *element(out, i, j) = root_of(power, power < 0 ? fmin(z, g.mean.values[i] / 1000) : z);
            if (is_clipped(model, g.mean.values[i]))
                *element(out, i, j) = fmax(*element(&errors, i, j), 0);
        }
    return SURRO_OK;
}

surro_status transformed_covariance(surro_context *ctx, const surro_surrogate *surrogate,
                                    size_t output, const surro_matrix *a, const surro_matrix *b,
                                    const surro_matrix *covariance)
{
    SURRO_SCRATCH(scratch);
    const transformed *model = surrogate->base.state;
    latent left, right;
    surro_matrix own;
    SURRO_TRY(latent_at(ctx, scratch, model, a, true, &left));
    if (b == a) right = left;
    else SURRO_TRY(latent_at(ctx, scratch, model, b, true, &right));
    SURRO_TRY(surro_covariance(ctx, scratch, model->inner, output, &left.points,
                               b == a ? NULL : &right.points, &own));
    if (!model->has_noise) add_white_noise(a, b, model->noise, &own);
    for (size_t j = 0; j < b->rows; j++)
        for (size_t i = 0; i < a->rows; i++)
            *element(covariance, i, j) = (left.secant[i] * right.secant[j]) * *element(&own, i, j);
    return SURRO_OK;
}

surro_status transformed_gradient(surro_context *ctx, const surro_surrogate *surrogate,
                                  size_t output, const surro_matrix *x,
                                  const surro_matrix *gradient)
{
    SURRO_SCRATCH(scratch);
    const transformed *model = surrogate->base.state;
    latent g;
    surro_matrix own;
    SURRO_TRY(latent_at(ctx, scratch, model, x, false, &g));
    SURRO_TRY(surro_gradient(ctx, scratch, model->inner, output, &g.points, &own));
    for (size_t i = 0; i < x->rows; i++) {
        const double y = root_of(model->output_power, g.mean.values[i]),
                     slope = y == 0 && model->output_power != 1
                                 ? 0
                                 : 1 / power_slope(model->output_power, y);
        for (size_t k = 0; k < x->columns; k++)
            *element(gradient, i, k) =
                slope * *element(&own, i, k) * power_slope(model->powers[k], *element(x, i, k));
    }
    return SURRO_OK;
}

void untransform_errors(const surro_surrogate *surrogate, double *residuals, double *variances)
{
    const transformed *model = surrogate->base.state;
    for (size_t i = 0; i < model->runs.y.rows; i++) {
        const double predicted = model->runs.y.values[i] - residuals[i];
        residuals[i] = surrogate->runs->y.values[i] - root_of(model->output_power, predicted);
        if (!variances) continue;
        const double own = !surro_has_variances(model->inner)
                               ? nominal_variance(model)
                               : variances[i] + (model->has_noise ? 0 : model->noise);
        variances[i] = pow(secant_of(model, predicted, own), 2) * own;
    }
}
