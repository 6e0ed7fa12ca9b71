#include "warped.h"

#include "linalg/blas.h"
#include "models/paths.h"
#include "models/replicates.h"

#include <math.h>

/* A fold keeps the parameters of the fit to all runs only if its own runs can hardly have swayed
 * them. Merely starting from them makes a tenth of the reported errors ten times too small. */
enum { FEWEST_TO_KEEP = 200, POINTS_TO_KEEP_A_PARAMETER = 12 };

surro_status start_warped(surro_context *ctx, surro_surrogate *surrogate, warped **model)
{
    const surro_matrix *y = &surrogate->runs->y;
    *model = surrogate->base.state = SURRO_NEW(surrogate->base.pool, warped, 1);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    SURRO_TRY(
        gather_points(ctx, surrogate, surro_deviation(y->values, y->rows), &(*model)->points));
    return require_squares(ctx, (*model)->points.count, 2);
}

/* The mean of g at each point in use. Known noise weighs the runs, and the map is then linear. */
static surro_status map_output(surro_context *ctx, const surro_surrogate *surrogate,
                               const kriging_points *points, const power_map *map, const double **g)
{
    SURRO_SCRATCH(scratch);
    const surro_runs *runs = surrogate->runs;
    double *mapped = surro_doubles(scratch, runs->y.rows, 1);
    SURRO_TRY(surro_allocated(ctx, scratch));
    if (points->noise_is_known) apply_map(map, points->means, points->x.rows, mapped, NULL);
    else {
        apply_map(map, runs->y.values, runs->y.rows, mapped, NULL);
        mapped = mean_by_point(scratch, runs, mapped);
        SURRO_TRY(surro_allocated(ctx, scratch));
    }
    *g = used_values(surrogate->base.pool, points, mapped);
    return surro_allocated(ctx, surrogate->base.pool);
}

static double largest_size(const double *values, size_t n)
{
    double largest = 0;
    for (size_t i = 0; i < n; i++) largest = fmax(largest, fabs(values[i]));
    return largest;
}

static surro_status set_up_process(surro_context *ctx, const surro_surrogate *surrogate,
                                   const kriging_points *points, member *part)
{
    SURRO_SCRATCH(scratch);
    surro_pool *pool = surrogate->base.pool;
    const parameters *theta = &part->fit->theta;
    const surro_matrix x = surro_matrix_pick(scratch, &points->x, points->used, points->count, NULL,
                                             points->x.columns);
    process_data data = {.f = surro_matrix_new(pool, x.rows, 1)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    SURRO_TRY(coordinates_at(ctx, pool, part, &x, &data.x, NULL));
    part->kernel.most_log_amplitude =
        1 + largest_size(surro_column(&data.x, data.x.columns - 1), x.rows);
    SURRO_TRY(map_output(ctx, surrogate, points, &part->inverse.map, &data.y));
    if (theta->shape.has_nugget) data.noise = used_values(pool, points, points->noise);
    process *gp = &part->latent.gp;
    *gp = process_new(pool, &data, false);
    SURRO_TRY(surro_allocated(ctx, pool));
    surro_matrix_fill(&data.f, 1);
    gp->kernel = &part->as_kernel;
    gp->at.nugget = theta->shape.has_nugget ? exp(*values_of(theta, NUGGET)) : 0;
    return process_solve(ctx, gp, least_jitter(x.rows), false);
}

/* The rest of an ordinary Kriging model, whose slots then serve for g. */
static surro_status set_up_kriging_of_g(surro_context *ctx, const surro_surrogate *surrogate,
                                        member *part)
{
    surro_pool *pool = surrogate->base.pool;
    kriging *latent = &part->latent;
    const process *gp = &latent->gp;
    const surro_value *constant = surro_new_text(pool, "constant");
    latent->columns = SURRO_NEW(pool, size_t, 1);
    latent->coefficients = surro_doubles(pool, 1, 1);
    latent->weights = surro_doubles(pool, gp->q.rows, 1);
    SURRO_TRY(surro_allocated(ctx, pool));
    latent->width = 1, latent->unit = 1, latent->is_nonstationary = true;
    latent->variance = part->fit->variance;
    *latent->coefficients = *gp->projection / *gp->t.values;
    process_weights(gp, latent->weights);
    part->runs =
        (surro_runs){.x = gp->data.x, .y = surro_matrix_view((double *)gp->data.y, gp->q.rows, 1)};
    part->as_kriging.base.state = latent;
    return surro_trend_new(ctx, pool, constant, &part->runs, NULL, &latent->trend);
}

static surro_status condition_member(surro_context *ctx, const surro_surrogate *surrogate,
                                     warped *model, member *part)
{
    const tuned *fit = part->fit;
    const surro_value *given = surro_get(surrogate->base.options, "noise");
    part->kernel = anova_new(surrogate->base.pool, &fit->theta);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    set_weights(&fit->theta, &part->kernel);
    part->as_kernel = kernel_of(&part->kernel);
    part->inverse = inverse_of(&fit->maps[fit->theta.features]);
    SURRO_TRY(set_up_process(ctx, surrogate, &model->points, part));
    const process *gp = &part->latent.gp;
    double slope = 0, squares = 0;
    for (size_t i = 0; i < gp->q.rows; i++)
        unmap(&part->inverse, gp->data.y[i], &slope), squares += slope * slope / (double)gp->q.rows;
    part->noise = model->points.noise_is_known
                      ? surro_mean(surro_numbers(given), surro_count(given)) / squares
                      : fit->variance * gp->at.nugget;
    model->noise += fit->weight * part->noise * squares;
    return set_up_kriging_of_g(ctx, surrogate, part);
}

surro_status condition_members(surro_context *ctx, const surro_surrogate *surrogate, warped *model)
{
    model->members = SURRO_NEW(surrogate->base.pool, member, model->count);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    for (size_t m = 0; m < model->count; m++) {
        model->members[m].fit = &model->fits[m];
        SURRO_TRY(condition_member(ctx, surrogate, model, &model->members[m]));
    }
    return SURRO_OK;
}

static bool keeps_parameters(const warped *whole, const kriging_points *points)
{
    return whole && whole->points.noise_is_known == points->noise_is_known &&
           (double)points->count >=
               fmax(FEWEST_TO_KEEP, POINTS_TO_KEEP_A_PARAMETER * whole->fits->freedom);
}

surro_status warped_fit(surro_context *ctx, surro_surrogate *surrogate)
{
    const warped *whole = surrogate->whole ? surrogate->whole->base.state : NULL;
    warped *model = NULL;
    SURRO_TRY(start_warped(ctx, surrogate, &model));
    if (keeps_parameters(whole, &model->points))
        model->fits = whole->fits, model->count = whole->count;
    else {
        SURRO_TRY(enter_structures(ctx, surrogate, model));
        SURRO_TRY(tune_ensemble(ctx, surrogate, model));
    }
    return condition_members(ctx, surrogate, model);
}

static void variance_facts(const surro_surrogate *surrogate, size_t output,
                           surro_variance_facts *facts)
{
    (void)output;
    const warped *model = surrogate->base.state;
    *facts = (surro_variance_facts){SURRO_OPTIMISTIC, model->noise,
                                    model->points.noise_is_known ? model->noise : 0, true};
}

const surro_model_table warped_table = {
    .size = sizeof warped_table,
    .fit = warped_fit,
    .predict = warped_predict,
    .save = warped_save,
    .load = warped_load,
    .describe = warped_describe,
    .predict_variance = warped_predict_variance,
    .gradient = warped_gradient,
    .loo = warped_loo,
    .covariance = warped_covariance,
    .sample = sample_gaussian,
    .write_c = warped_write_c,
    .variance_facts = variance_facts,
    .predict_noise = warped_predict_noise,
    .from_normal = warped_from_normal,
    .sorts_runs = true,
};
