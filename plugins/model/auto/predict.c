/* A blend predicts the weighted sum of its members. Its variance is the weighted sum of theirs,
 * with their noise, times the factor that cross-validation found. */
#include "auto.h"
#include "linalg/blas.h"
#include "models/paths.h"

static void add_matrix(double weight, const surro_matrix *from, const surro_matrix *to)
{
    for (size_t j = 0; j < to->columns; j++)
        surro_add_scaled(weight, surro_column(from, j), surro_column(to, j), to->rows);
}

static double noise_of(const blend *model)
{
    double noise = 0;
    for (size_t m = 0; m < model->count; m++)
        noise += model->members[m].weight * model->members[m].noise;
    return model->variance_scale * noise;
}

/* `variance` may be NULL. */
surro_status blend_predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                    const surro_matrix *x, const surro_matrix *mean,
                                    const surro_matrix *variance)
{
    const blend *model = surrogate->base.state;
    surro_matrix_fill(mean, 0);
    if (variance) surro_matrix_fill(variance, noise_of(model));
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_SCRATCH(scratch);
        const bool with_variance = variance && surro_has_variances(part->model);
        surro_matrix own_mean, own_variance;
        SURRO_TRY(surro_predict(ctx, scratch, part->model, 0, x, &own_mean,
                                with_variance ? &own_variance : NULL));
        add_matrix(part->weight, &own_mean, mean);
        if (with_variance)
            add_matrix(part->weight * model->variance_scale, &own_variance, variance);
    }
    return SURRO_OK;
}

surro_status blend_predict(surro_context *ctx, const surro_surrogate *surrogate,
                           const surro_matrix *x, const surro_matrix *out)
{
    return blend_predict_variance(ctx, surrogate, x, out, NULL);
}

surro_status blend_predict_noise(surro_context *ctx, const surro_surrogate *surrogate,
                                 const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const blend *model = surrogate->base.state;
    const surro_matrix own = surro_matrix_new(scratch, x->rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix_fill(out, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_TRY(surro_model_predict_noise(ctx, part->model, 0, x, &own));
        add_matrix(part->weight * model->variance_scale, &own, out);
    }
    return SURRO_OK;
}

/* The members' quantiles, averaged. */
surro_status blend_from_normal(surro_context *ctx, const surro_surrogate *surrogate,
                               const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    const blend *model = surrogate->base.state;
    const surro_matrix errors = surro_matrix_copy(scratch, out),
                       own = surro_matrix_copy(scratch, out);
    SURRO_TRY(surro_allocated(ctx, scratch));
    surro_matrix_fill(out, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        surro_matrix_assign(&own, &errors);
        SURRO_TRY(surro_model_from_normal(ctx, part->model, 0, x, &own));
        add_matrix(part->weight, &own, out);
    }
    return SURRO_OK;
}

void blend_variance_facts(const surro_surrogate *surrogate, size_t output,
                          surro_variance_facts *facts)
{
    const blend *model = surrogate->base.state;
    const surro_value *given = surro_get(surrogate->base.options, "noise");
    *facts = (surro_variance_facts){
        model->residuals ? SURRO_CALIBRATED : SURRO_OPTIMISTIC, 0,
        surro_numbers(given) ? surro_mean(surro_numbers(given), surro_count(given)) : 0, true};
    for (const member *part = model->members; part < model->members + model->count; part++)
        facts->noise += model->variance_scale * part->weight *
                        surro_model_noise(part->model, output, &(bool){false});
}

/* The members and their weights stay, as other folds have chosen them. */
surro_status blend_validate_groups(surro_context *ctx, const surro_surrogate *surrogate,
                                   size_t output, const double *groups,
                                   surro_validation *validation)
{
    SURRO_SCRATCH(scratch);
    const blend *model = surrogate->base.state;
    const size_t n = surrogate->runs->y.rows;
    double *residuals = surro_doubles(scratch, n, 1), *variances = surro_doubles(scratch, n, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < n; i++) {
        validation->residuals[i] = 0;
        if (validation->variances) validation->variances[i] = noise_of(model);
    }
    for (const member *part = model->members; part < model->members + model->count; part++) {
        surro_validation own = {
            validation->folds, validation->seed, residuals,
            validation->variances && surro_has_variances(part->model) ? variances : NULL};
        SURRO_TRY(surro_validate_groups(ctx, part->model, output, groups, &own));
        surro_add_scaled(part->weight, residuals, validation->residuals, n);
        if (own.variances)
            surro_add_scaled(part->weight * model->variance_scale, variances, validation->variances,
                             n);
    }
    return SURRO_OK;
}

surro_status blend_gradient(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                            const surro_matrix *x, const surro_matrix *gradient)
{
    const blend *model = surrogate->base.state;
    surro_matrix_fill(gradient, 0);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        SURRO_SCRATCH(scratch);
        surro_matrix own;
        SURRO_TRY(surro_gradient(ctx, scratch, part->model, output, x, &own));
        add_matrix(part->weight, &own, gradient);
    }
    return SURRO_OK;
}

surro_status blend_covariance(surro_context *ctx, const surro_surrogate *surrogate, size_t output,
                              const surro_matrix *a, const surro_matrix *b,
                              const surro_matrix *covariance)
{
    const blend *model = surrogate->base.state;
    surro_matrix_fill(covariance, 0);
    add_white_noise(a, b, noise_of(model), covariance);
    for (const member *part = model->members; part < model->members + model->count; part++) {
        if (!surro_has_variances(part->model)) continue;
        SURRO_SCRATCH(scratch);
        surro_matrix own;
        SURRO_TRY(surro_covariance(ctx, scratch, part->model, output, a, b == a ? NULL : b, &own));
        add_matrix(part->weight * model->variance_scale, &own, covariance);
    }
    return SURRO_OK;
}

/* The members' products, one member after the other. */
surro_status blend_product_weights(surro_context *ctx, surro_pool *pool,
                                   const surro_surrogate *surrogate, size_t output,
                                   surro_matrix *weights)
{
    const blend *model = surrogate->base.state;
    *weights = (surro_matrix){0};
    for (const member *part = model->members; part < model->members + model->count; part++) {
        surro_matrix own;
        SURRO_TRY(surro_model_product_weights(ctx, pool, part->model, output, &own));
        const surro_matrix before = *weights;
        *weights = surro_matrix_new(pool, before.rows + own.rows, 1);
        SURRO_TRY(surro_allocated(ctx, pool));
        surro_add_scaled(1, before.values, weights->values, before.rows);
        surro_add_scaled(part->weight, own.values, weights->values + before.rows, own.rows);
    }
    return SURRO_OK;
}

surro_status blend_product_factors(surro_context *ctx, const surro_surrogate *surrogate,
                                   size_t output, size_t input, const double *x, size_t first,
                                   const surro_matrix *factors)
{
    const blend *model = surrogate->base.state;
    size_t done = 0;
    for (const member *part = model->members;
         done < factors->columns && part < model->members + model->count; part++) {
        SURRO_SCRATCH(scratch);
        surro_matrix own;
        SURRO_TRY(surro_model_product_weights(ctx, scratch, part->model, output, &own));
        const size_t skipped = smaller(first, own.rows);
        const surro_matrix block =
            surro_columns_view(factors, done, smaller(own.rows - skipped, factors->columns - done));
        if (block.columns > 0)
            SURRO_TRY(
                surro_model_product_factors(ctx, part->model, output, input, x, skipped, &block));
        first -= skipped;
        done += block.columns;
    }
    return SURRO_OK;
}
