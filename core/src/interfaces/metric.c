#include "interfaces/instance.h"

#include <math.h>
#include <surro/plugin/metric.h>

static surro_status compare_column(surro_context *ctx, const surro_metric *metric,
                                   const surro_matrix *truth, const surro_matrix *other, size_t j,
                                   double *result)
{
    const surro_matrix a = surro_columns_view(truth, j, 1), b = surro_columns_view(other, j, 1);
    NARROW_THREADS();
    SURRO_TRY(metric->base.method->metric->compare(ctx, metric, &a, &b, result));
    return isfinite(*result) ? SURRO_OK : SURRO_FAIL(ctx, SURRO_NUMERIC, "the result overflows");
}

surro_status surro_compare(surro_context *ctx, const surro_value *spec, const surro_matrix *truth,
                           const surro_matrix *other, double *results)
{
    SURRO_SCRATCH(scratch);
    surro_metric metric = {0};
    SURRO_TRY(surro_resolve(ctx, scratch, SURRO_METRIC, spec, &metric.base));
    const surro_method *method = metric.base.method;
    if (truth->columns != other->columns || !truth->rows || !other->rows ||
        (truth->rows != other->rows && !method->metric->unpaired))
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "metric '%s' cannot compare %zu x %zu values with %zu x %zu",
                          method->name, truth->rows, truth->columns, other->rows, other->columns);
    SURRO_TRY(surro_require_finite(ctx, truth, "the true values"));
    SURRO_TRY(surro_require_finite(ctx, other, "the values compared"));
    for (size_t j = 0; j < truth->columns; j++)
        SURRO_TRY_AT(ctx, compare_column(ctx, &metric, truth, other, j, &results[j]),
                     "metric '%s', column %zu", method->name, j + 1);
    return SURRO_OK;
}
