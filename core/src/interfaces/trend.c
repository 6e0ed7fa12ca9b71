#include "interfaces/instance.h"

#include <assert.h>
#include <surro/plugin/trend.h>

surro_status surro_trend_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                             const surro_runs *runs, const surro_value *state,
                             const surro_trend **trend)
{
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_TREND, spec, sizeof **trend, &base));
    surro_trend *made = (surro_trend *)base;
    const surro_trend_table *table = base->method->trend;
    made->runs = runs;
    TRY_SLOT(ctx, base,
             state && table->load ? table->load(ctx, made, state) : table->init(ctx, made));
    *trend = made;
    return SURRO_OK;
}

surro_status surro_trend_evaluate(surro_context *ctx, const surro_trend *trend,
                                  const surro_matrix *x, const surro_matrix *f)
{
    assert(x->columns == trend->runs->x.columns);
    if (f->columns == 0) return SURRO_OK;
    TRY_SLOT(ctx, &trend->base, trend->base.method->trend->evaluate(ctx, trend, x, f));
    return SURRO_OK;
}

typedef struct weighted_trend {
    const surro_trend *trend;
    const double *coefficients;
    surro_matrix f;
} weighted_trend;

static surro_status trend_values(surro_context *ctx, const void *data, const surro_matrix *x,
                                 double *values)
{
    const weighted_trend *sum = data;
    SURRO_TRY(surro_trend_evaluate(ctx, sum->trend, x, &sum->f));
    for (size_t i = 0; i < x->rows; i++) values[i] = 0;
    for (size_t j = 0; j < sum->f.columns; j++)
        for (size_t i = 0; i < x->rows; i++)
            values[i] += sum->coefficients[j] * surro_column(&sum->f, j)[i];
    return SURRO_OK;
}

surro_status surro_trend_gradient(surro_context *ctx, const surro_trend *trend,
                                  const surro_matrix *x, const double *coefficients, size_t count,
                                  const surro_matrix *gradient)
{
    const surro_trend_table *table = trend->base.method->trend;
    if (table->gradient && count > 0) {
        TRY_SLOT(ctx, &trend->base, table->gradient(ctx, trend, x, coefficients, count, gradient));
        return SURRO_OK;
    }
    SURRO_SCRATCH(scratch);
    const weighted_trend sum = {trend, coefficients, surro_matrix_new(scratch, x->rows, count)};
    SURRO_TRY(surro_allocated(ctx, scratch));
    return gradient_by_inputs(ctx, trend_values, &sum, x, trend->runs->inputs, gradient);
}

surro_status surro_trend_save(surro_context *ctx, const surro_trend *trend, size_t count,
                              surro_value *state)
{
    assert(count <= trend->count);
    const surro_trend_table *table = trend->base.method->trend;
    if (table->save) TRY_SLOT(ctx, &trend->base, table->save(ctx, trend, count, state));
    return SURRO_OK;
}

void surro_trend_describe(const surro_trend *trend, size_t count, surro_value *description)
{
    const surro_trend_table *table = trend->base.method->trend;
    if (table->describe) table->describe(trend, count, description);
}

surro_status surro_trend_factors(surro_context *ctx, const surro_trend *trend, size_t input,
                                 const double *x, size_t first, const surro_matrix *factors)
{
    assert(input < trend->runs->x.columns);
    const surro_trend_table *table = trend->base.method->trend;
    if (factors->columns == 0) return SURRO_OK;
    if (!table->factors)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "trend '%s' is not a product over the inputs",
                          trend->base.method->name);
    TRY_SLOT(ctx, &trend->base, table->factors(ctx, trend, input, x, first, factors));
    return SURRO_OK;
}

surro_status surro_trend_write_c(surro_context *ctx, surro_source *source, const surro_trend *trend,
                                 const double *coefficients, size_t count, const char **name)
{
    static const char nothing[] = "static void @(const double *x, double *y)\n"
                                  "{\n"
                                  "    (void)x;\n"
                                  "    *y = 0;\n"
                                  "}\n";
    if (count == 0) *name = surro_source_define(source, "no_trend", nothing, NULL);
    else
        TRY_WRITE_C(ctx, &trend->base, trend->base.method->trend->write_c, name, source, trend,
                    coefficients, count);
    return SURRO_OK;
}
