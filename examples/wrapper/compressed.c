/* A model that wraps another: it fits z = asinh(y / knee), which is a logarithm above the knee.
 *
 *     { "compressed", model = "pce", knee = 0.01 } */
#include <math.h>
#include <surro/plugin.h>

static double knee_of(const surro_surrogate *surrogate)
{
    const surro_matrix *y = &surrogate->runs->y;
    return surro_get_number(surrogate->base.options, "knee") * surro_deviation(y->values, y->rows);
}

/* Fits the inner model, or loads it if there is a state. It borrows its runs, so they go in the
 * pool. */
static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_runs *given = surrogate->runs;
    const surro_runs made = {
        .inputs = given->inputs, .x = given->x, .y = surro_matrix_copy(pool, &given->y)};
    const surro_runs *runs = surro_duplicate(pool, &made, 1, sizeof made);
    SURRO_TRY(surro_allocated(ctx, pool));
    const double knee = knee_of(surrogate);
    for (size_t i = 0; i < made.y.rows; i++) made.y.values[i] = asinh(made.y.values[i] / knee);
    const surro_value *spec = surro_get(surrogate->base.options, "model");
    const surro_model *inner = NULL;
    SURRO_TRY(state ? surro_inner_load(ctx, pool, state, runs, &inner)
                    : surro_inner_fit(ctx, pool, spec, runs, &inner));
    surrogate->base.state = (void *)inner;
    return SURRO_OK;
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    return load(ctx, surrogate, NULL);
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *out)
{
    SURRO_SCRATCH(scratch);
    surro_matrix z;
    SURRO_TRY(surro_predict(ctx, scratch, surrogate->base.state, 0, x, &z, NULL));
    const double knee = knee_of(surrogate);
    for (size_t i = 0; i < x->rows; i++) out->values[i] = knee * sinh(z.values[i]);
    return SURRO_OK;
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    return surro_inner_save(ctx, surrogate->base.state, state);
}

static const char code[] = "static void @(const double *x, double *y)\n"
                           "{\n"
                           "    $inner(x, y);\n"
                           "    *y = $knee * sinh(*y);\n"
                           "}\n";

static surro_status write_c(surro_context *ctx, surro_source *source,
                            const surro_surrogate *surrogate, const char **name)
{
    const char *inner = NULL;
    SURRO_TRY(surro_model_write_c(ctx, source, surrogate->base.state, &inner));
    *name = SURRO_DEFINE(source, "compressed", code, surro_c_code("inner", inner),
                         surro_c_number("knee", knee_of(surrogate)));
    return SURRO_OK;
}

static const surro_model_table table = {.size = sizeof table,
                                        .fit = fit,
                                        .predict = predict,
                                        .save = save,
                                        .load = load,
                                        .write_c = write_c};

static const surro_option options[] = {
    {"model", SURRO_OPTION_SPEC, "kriging", "model", "the model of the compressed output"},
    {"knee", SURRO_OPTION_NUMBER, "1", "(0, inf)",
     "where compression sets in, in standard deviations"},
    {0},
};

static const surro_method methods[] = {
    {SURRO_MODEL, "compressed", "another model, of an output that spans decades", options,
     .model = &table},
};

SURRO_PLUGIN(methods);
