/* A member predicts G(mu), the median of its output. Its error is taken through G along the secant
 * from mu - tau to mu + tau, where tau is the standard deviation of g, noise included. */
#include "warped.h"

#include "linalg/blas.h"
#include "models/paths.h"

#include <math.h>

surro_status coordinates_at(surro_context *ctx, surro_pool *pool, const member *part,
                            const surro_matrix *x, surro_matrix *coordinates, surro_matrix *slopes)
{
    SURRO_SCRATCH(scratch);
    const parameters *theta = &part->fit->theta;
    const surro_matrix z = surro_matrix_new(scratch, x->rows, theta->features);
    *coordinates = surro_matrix_new(pool, x->rows, count_coordinates(&part->kernel));
    if (slopes) *slopes = surro_matrix_new(pool, x->rows, theta->features);
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < z.columns; k++) {
        const power_map *map = &part->fit->maps[k];
        apply_map(map, surro_column(x, map->input), x->rows, surro_column(&z, k),
                  slopes ? surro_column(slopes, k) : NULL);
    }
    set_coordinates(theta, &z, coordinates);
    const double most = part->kernel.most_log_amplitude;
    double *last = surro_column(coordinates, coordinates->columns - 1);
    for (size_t i = 0; part->kernel.has_amplitude && i < x->rows; i++)
        last[i] = fmin(fmax(last[i], -most), most);
    return SURRO_OK;
}

/* A member at some points. The last two are there only if the errors were asked for. */
typedef struct latent {
    surro_matrix coordinates, mu;
    surro_matrix variance; /* tau^2 */
    double *secant;
} latent;

/* The jitter acts as noise, and keeps a variance above its round-off. */
static double white_variance(const member *part)
{
    return part->noise + part->latent.variance * part->latent.gp.jitter;
}

static double secant_of(const inverse_map *inverse, double mu, double tau)
{
    double slope = 0;
    if (tau < 1e-4) return unmap(inverse, mu, &slope), slope;
    return (unmap(inverse, mu + tau, NULL) - unmap(inverse, mu - tau, NULL)) / (2 * tau);
}

static surro_status latent_at(surro_context *ctx, surro_pool *pool, const member *part,
                              const surro_matrix *x, bool with_errors, latent *g)
{
    *g = (latent){.mu = surro_matrix_new(pool, x->rows, 1),
                  .variance = surro_matrix_new(pool, with_errors ? x->rows : 0, 1),
                  .secant = surro_doubles(pool, with_errors ? x->rows : 0, 1)};
    SURRO_TRY(coordinates_at(ctx, pool, part, x, &g->coordinates, NULL));
    if (!with_errors) return kriging_predict(ctx, &part->as_kriging, &g->coordinates, &g->mu);
    SURRO_TRY(
        kriging_predict_variance(ctx, &part->as_kriging, &g->coordinates, &g->mu, &g->variance));
    for (size_t i = 0; i < x->rows; i++) {
        g->variance.values[i] += white_variance(part);
        g->secant[i] = secant_of(&part->inverse, g->mu.values[i], sqrt(g->variance.values[i]));
    }
    return SURRO_OK;
}

/* Any of the three may be NULL. */
static surro_status predict(surro_context *ctx, const warped *model, const surro_matrix *x,
                            const surro_matrix *mean, const surro_matrix *variance,
                            const surro_matrix *noise)
{
    if (mean) surro_matrix_fill(mean, 0);
    if (variance) surro_matrix_fill(variance, 0);
    if (noise) surro_matrix_fill(noise, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_SCRATCH(scratch);
        const double weight = part->fit->weight;
        latent g;
        SURRO_TRY(latent_at(ctx, scratch, part, x, variance || noise, &g));
        for (size_t i = 0; i < x->rows; i++) {
            if (mean) mean->values[i] += weight * unmap(&part->inverse, g.mu.values[i], NULL);
            if (variance)
                variance->values[i] += weight * pow(g.secant[i], 2) * g.variance.values[i];
            if (noise) noise->values[i] += weight * pow(g.secant[i], 2) * part->noise;
        }
    }
    return SURRO_OK;
}

surro_status warped_predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *out)
{
    return predict(ctx, surrogate->base.state, x, out, NULL, NULL);
}

surro_status warped_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *mean,
                                     const surro_matrix *variance)
{
    return predict(ctx, surrogate->base.state, x, mean, variance, NULL);
}

surro_status warped_predict_noise(surro_context *ctx, const surro_surrogate *surrogate,
                                  const surro_matrix *x, const surro_matrix *out)
{
    return predict(ctx, surrogate->base.state, x, NULL, NULL, out);
}

/* The members' quantiles, averaged. */
surro_status warped_from_normal(surro_context *ctx, const surro_surrogate *surrogate,
                                const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const warped *model = surrogate->base.state;
    const surro_matrix errors = surro_matrix_copy(scratch, out);
    surro_matrix_fill(out, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        latent g;
        SURRO_TRY(latent_at(ctx, scratch, part, x, true, &g));
        for (size_t j = 0; j < out->columns; j++)
            for (size_t i = 0; i < x->rows; i++) {
                const double moved = g.mu.values[i] + *element(&errors, i, j) / g.secant[i];
                *element(out, i, j) += part->fit->weight * unmap(&part->inverse, moved, NULL);
            }
    }
    return SURRO_OK;
}

/* In blocks, so that scratch space does not grow with the points. */
static surro_status secants_at(surro_context *ctx, surro_pool *pool, const member *part,
                               const surro_matrix *x, latent *g)
{
    enum { BLOCK = 256 };
    g->secant = surro_doubles(pool, x->rows, 1);
    SURRO_TRY(coordinates_at(ctx, pool, part, x, &g->coordinates, NULL));
    for (size_t first = 0; first < x->rows; first += BLOCK) {
        SURRO_SCRATCH(scratch);
        const surro_matrix rows = surro_rows_view(x, first, smaller(BLOCK, x->rows - first));
        latent own;
        SURRO_TRY(latent_at(ctx, scratch, part, &rows, true, &own));
        surro_add_scaled(1, own.secant, g->secant + first, rows.rows);
    }
    return SURRO_OK;
}

surro_status warped_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                               const surro_matrix *a, const surro_matrix *b,
                               const surro_matrix *covariance)
{
    const warped *model = surrogate->base.state;
    surro_matrix_fill(covariance, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_SCRATCH(scratch);
        const surro_matrix own = surro_matrix_new(scratch, a->rows, b->rows);
        latent left, right;
        SURRO_TRY(secants_at(ctx, scratch, part, a, &left));
        if (b == a) right = left;
        else SURRO_TRY(secants_at(ctx, scratch, part, b, &right));
        SURRO_TRY(kriging_covariance(ctx, &part->as_kriging, output, &left.coordinates,
                                     &right.coordinates, &own));
        add_white_noise(a, b, white_variance(part), &own);
        for (size_t j = 0; j < b->rows; j++)
            for (size_t i = 0; i < a->rows; i++)
                *element(covariance, i, j) +=
                    part->fit->weight * (left.secant[i] * right.secant[j]) * *element(&own, i, j);
    }
    return SURRO_OK;
}

/* dy/dx = G'(mu) dmu/dz dz/dx */
surro_status warped_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                             const surro_matrix *x, const surro_matrix *gradient)
{
    (void)output;
    const warped *model = surrogate->base.state;
    surro_matrix_fill(gradient, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_SCRATCH(scratch);
        const tuned *fit = part->fit;
        const surro_matrix mu = surro_matrix_new(scratch, x->rows, 1),
                           by_z = surro_matrix_new(scratch, x->rows, fit->theta.features);
        surro_matrix coordinates, of_z;
        SURRO_TRY(coordinates_at(ctx, scratch, part, x, &coordinates, &of_z));
        SURRO_TRY(kriging_predict(ctx, &part->as_kriging, &coordinates, &mu));
        SURRO_TRY(slopes_by_feature(ctx, &fit->theta, &part->latent.gp, part->latent.weights,
                                    &coordinates, &by_z));
        for (size_t i = 0; i < x->rows; i++) {
            double slope = 0;
            unmap(&part->inverse, mu.values[i], &slope);
            for (size_t k = 0; k < by_z.columns; k++)
                *element(gradient, i, fit->maps[k].input) +=
                    fit->weight * slope * *element(&by_z, i, k) * *element(&of_z, i, k);
        }
    }
    return SURRO_OK;
}

surro_status warped_loo(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                        double *residuals)
{
    (void)output;
    SURRO_SCRATCH(scratch);
    const warped *model = surrogate->base.state;
    const kriging_points *points = &model->points;
    double errors[2], *own = surro_doubles(scratch, points->count, 1),
                      *of_used = used_values(scratch, points, points->means);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (const member *part = model->members; part < model->members + model->count; part++) {
        const process *gp = &part->latent.gp;
        SURRO_TRY(process_loo(ctx, gp, errors, own));
        for (size_t i = 0; i < points->count; i++)
            of_used[i] -= part->fit->weight * unmap(&part->inverse, gp->data.y[i] - own[i], NULL);
    }
    return residuals_of_runs(ctx, surrogate, points, of_used, residuals);
}
