/* The first method that suits the model, from the most informative to the most general. */
#include <surro/plugin.h>

/* The sampler's own budget is about a second of Kriging, and warped Kriging predicts more slowly.
 */
static const surro_value *budget_of(surro_pool *pool, const surro_sensitivity *sensitivity)
{
    enum { WARPED_BUDGET = 600000 };
    const surro_value *given = surro_get(sensitivity->base.options, "budget"),
                      *spec = surro_model_spec(sensitivity->model);
    if (surro_is(spec, "method", "transformed")) spec = surro_get(spec, "model");
    const bool is_slow = surro_is(spec, "method", "auto") || surro_is(spec, "method", "warped");
    return given || !is_slow ? given : surro_new_number(pool, WARPED_BUDGET);
}

static surro_status delegate(surro_context *ctx, surro_pool *pool, const char *name,
                             surro_sensitivity *inner)
{
    surro_value *spec = surro_new_map(pool);
    surro_put_text(spec, "method", "%s", name);
    surro_put(spec, "seed", surro_get(inner->base.options, "seed"));
    if (surro_is(spec, "method", "monte_carlo")) surro_put(spec, "budget", budget_of(pool, inner));
    if (surro_is(spec, "method", "exact"))
        surro_put(spec, "may_sample", surro_new_boolean(pool, false));
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_resolve(ctx, pool, SURRO_SENSITIVITY, spec, &inner->base);
}

static surro_status analyse(surro_context *ctx, const surro_sensitivity *sensitivity,
                            surro_indices *indices)
{
    static const char *const order[] = {"posterior", "exact", "monte_carlo"};
    SURRO_SCRATCH(scratch);
    const surro_indices blank = *indices;
    surro_status status = SURRO_UNSUPPORTED;
    for (size_t i = 0; i < sizeof order / sizeof *order && status == SURRO_UNSUPPORTED; i++) {
        surro_sensitivity inner = *sensitivity;
        SURRO_TRY(delegate(ctx, scratch, order[i], &inner));
        *indices = blank;
        indices->method = inner.base.method->name;
        status = inner.base.method->sensitivity->analyse(ctx, &inner, indices);
    }
    return status;
}

static surro_status probability(surro_context *ctx, const surro_sensitivity *sensitivity,
                                double threshold, bool below, surro_estimate *result)
{
    SURRO_SCRATCH(scratch);
    surro_sensitivity inner = *sensitivity;
    SURRO_TRY(delegate(ctx, scratch, "monte_carlo", &inner));
    return inner.base.method->sensitivity->probability(ctx, &inner, threshold, below, result);
}

static surro_status quantiles(surro_context *ctx, const surro_sensitivity *sensitivity,
                              const double *probabilities, size_t count, surro_estimate *results)
{
    SURRO_SCRATCH(scratch);
    surro_sensitivity inner = *sensitivity;
    SURRO_TRY(delegate(ctx, scratch, "monte_carlo", &inner));
    return inner.base.method->sensitivity->quantiles(ctx, &inner, probabilities, count, results);
}

static const surro_sensitivity_table table = {sizeof table, analyse, .probability = probability,
                                              .quantiles = quantiles};

static const surro_option options[] = {
    {"budget", SURRO_OPTION_INTEGER, NULL, "[1, 1e15]", "that of monte_carlo"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_SENSITIVITY, "auto",
     "the first of posterior, exact and monte_carlo that suits the model", options,
     .sensitivity = &table, .is_replaceable = true},
};

SURRO_PLUGIN(methods);
