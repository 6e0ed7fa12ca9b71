#include "transformed.h"

#include "linalg/blas.h"

#include <math.h>

/* An input may have no more of its distribution than this where its power does not exist. */
#define NEGLIGIBLE 1e-10

static double power_of(const surro_surrogate *surrogate, const char *name)
{
    const surro_value *given = surro_get(surro_get(surrogate->base.options, "powers"), name);
    return !given ? 1 : surro_text(given) ? 0 : surro_number(given);
}

static surro_status transform_column(surro_context *ctx, double power, const char *name, size_t n,
                                     double *values)
{
    for (size_t i = 0; i < n; i++) {
        const double value = values[i];
        values[i] = raise_to(power, value);
        if (has_power(power, value) && isfinite(values[i])) continue;
        if (power == 0)
            return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' has the value %g, which has no logarithm",
                              name, value);
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "'%s' has the value %g, which cannot be raised to the power %g", name,
                          value, power);
    }
    return SURRO_OK;
}

surro_status transform_points(surro_context *ctx, surro_pool *pool, const transformed *model,
                              const surro_matrix *x, surro_matrix *points)
{
    *points = surro_matrix_copy(pool, x);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < x->columns; k++)
        SURRO_TRY(transform_column(ctx, model->powers[k], model->runs.inputs->names[k], x->rows,
                                   surro_column(points, k)));
    return SURRO_OK;
}

/* The inner model takes only its basis and its range from a distribution, so one of about the same
 * spread serves: uniform where both ends are finite, and else normal. Indices and probabilities are
 * those of the outer model, under the true distribution. */
static surro_value *transformed_law(surro_pool *pool, const surro_distribution *law, double power)
{
    const double levels[] = {0.15865525393145707, 0.8413447460685429};
    double sides[2];
    surro_quantile(law, 2, levels, sides);
    const double low = raise_to(power, fmax(law->lower, 0)), high = raise_to(power, law->upper);
    const bool is_bounded = isfinite(low) && isfinite(law->upper);
    const double below = raise_to(power, sides[0]), above = raise_to(power, sides[1]);
    surro_value *spec = surro_new_map(pool);
    surro_put_text(spec, "method", is_bounded ? "uniform" : "normal");
    surro_put(spec, "assumed", surro_get(law->base.options, "assumed"));
    surro_put_number(spec, is_bounded ? "min" : "mean", is_bounded ? low : (below + above) / 2);
    surro_put_number(spec, is_bounded ? "max" : "sd", is_bounded ? high : (above - below) / 2);
    return spec;
}

static surro_status check_law(surro_context *ctx, const surro_distribution *law, double power,
                              const char *name)
{
    const double zero = 0;
    double below = 0;
    surro_cdf(law, 1, &zero, &below);
    if (has_power(power, law->lower) || below < NEGLIGIBLE) return SURRO_OK;
    return SURRO_FAIL(
        ctx, SURRO_INVALID,
        "the distribution of '%s' reaches below 0, where it has no %s; give it positive 'bounds'",
        name, power == 0 ? "logarithm" : "such power");
}

static surro_status transform_inputs(surro_context *ctx, const surro_surrogate *surrogate,
                                     transformed *model)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_inputs *given = surrogate->runs->inputs;
    const surro_distribution **laws =
        surro_duplicate(pool, given->laws, given->count, sizeof *laws);
    const surro_inputs inputs = {given->count, given->names, laws};
    model->runs.inputs = surro_duplicate(pool, &inputs, 1, sizeof inputs);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(transform_points(ctx, pool, model, &surrogate->runs->x, &model->runs.x));
    for (size_t k = 0; k < given->count; k++) {
        if (model->powers[k] == 1) continue;
        SURRO_TRY(check_law(ctx, given->laws[k], model->powers[k], given->names[k]));
        const surro_value *spec = transformed_law(pool, given->laws[k], model->powers[k]);
        SURRO_TRY(surro_allocated(ctx, pool));
        SURRO_TRY_AT(ctx, surro_distribution_new(ctx, pool, spec, &laws[k]), "input '%s'",
                     given->names[k]);
    }
    return SURRO_OK;
}

surro_status transform_runs(surro_context *ctx, const surro_surrogate *surrogate,
                            transformed *model)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_runs *given = surrogate->runs;
    const size_t n = given->y.rows;
    model->powers = surro_doubles(pool, given->inputs->count, 1);
    model->output_power = power_of(surrogate, given->y.names[0]);
    model->runs.y = surro_matrix_copy(pool, &given->y);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < given->inputs->count; k++)
        model->powers[k] = power_of(surrogate, given->inputs->names[k]);
    SURRO_TRY(
        transform_column(ctx, model->output_power, given->y.names[0], n, model->runs.y.values));
    for (size_t i = 0; i < n; i++) {
        const double slope = 1 / power_slope(model->output_power, given->y.values[i]);
        if (isfinite(slope)) model->mean_square_slope += slope * slope / (double)n;
    }
    return transform_inputs(ctx, surrogate, model);
}
