#include "checks/saved.h"

#include "checks/held_out.h"
#include "model/findings.h"

#include <float.h>
#include <math.h>

/* The output that the j-th validation is of; a stochastic model has one for all. */
static size_t validated_output(const surro_model *model, size_t j)
{
    return surro_is_stochastic(model) ? SURRO_ALL_OUTPUTS : j;
}

static size_t validation_count(const surro_model *model)
{
    return surro_is_stochastic(model) ? 1 : model->y.columns;
}

surro_status save_checks(surro_context *ctx, const surro_model *model, surro_value *file)
{
    surro_pool *pool = surro_pool_of(file);
    const surro_value *warnings = NULL;
    if (surro_has_quick_warnings(model))
        SURRO_TRY(surro_warnings(ctx, pool, model, SURRO_ALL_OUTPUTS, &warnings));
    surro_put(file, "warnings", warnings);
    if (model->predates_checks) return SURRO_OK;
    surro_value *validations = surro_put_list(file, "validations");
    for (size_t j = 0; j < validation_count(model); j++) {
        const size_t output = validated_output(model, j);
        const held_out *runs = known_finding(model, HELD_OUT, output);
        const double *scale = known_finding(model, VARIANCE_SCALE, output);
        surro_value *own = surro_new_map(pool);
        if (runs)
            surro_put_numbers(own, "residuals", runs->residuals,
                              model->y.rows * outputs_of(model, output).columns);
        if (scale && isfinite(*scale)) surro_put_number(own, "variance_scale", *scale);
        surro_append(validations, own);
    }
    return surro_allocated(ctx, pool);
}

static surro_status load_validation(surro_context *ctx, const surro_value *saved,
                                    const surro_model *model, size_t output)
{
    held_out *runs = SURRO_NEW(model->spec.pool, held_out, 1);
    double *scale = surro_doubles(model->spec.pool, 1, 1);
    SURRO_TRY(surro_allocated(ctx, model->spec.pool));
    if (surro_get(saved, "residuals")) {
        SURRO_TRY(surro_read_numbers(ctx, saved, "residuals",
                                     model->y.rows * outputs_of(model, output).columns,
                                     &runs->residuals));
        set_finding(model, HELD_OUT, output, runs);
    }
    if (surro_get(saved, "variance_scale")) {
        SURRO_TRY(surro_read_number(ctx, saved, "variance_scale", 0, DBL_MAX, scale));
        set_finding(model, VARIANCE_SCALE, output, scale);
    }
    return SURRO_OK;
}

surro_status load_checks(surro_context *ctx, const surro_value *file, const surro_model *model)
{
    const surro_value *validations = surro_get(file, "validations");
    for (size_t j = 0; j < validation_count(model); j++)
        SURRO_TRY_AT(
            ctx,
            load_validation(ctx, surro_item(validations, j), model, validated_output(model, j)),
            "'validations'");
    return SURRO_OK;
}
