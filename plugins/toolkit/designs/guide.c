#include "designs/guide.h"

surro_status require_model(surro_context *ctx, const surro_design *design)
{
    if (design->model) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "it extends a design from a fitted model, and was given none");
}

static surro_status find_output(surro_context *ctx, const surro_matrix *y,
                                const surro_value *wanted, size_t *output)
{
    const char *name = surro_text(wanted);
    if (name) return surro_find_name(ctx, "output", name, y->names, y->columns, output);
    if (surro_number(wanted) > (double)y->columns)
        return SURRO_FAIL(ctx, SURRO_INVALID, "there is no output %.15g; the model has %zu",
                          surro_number(wanted), y->columns);
    *output = (size_t)surro_number(wanted) - 1;
    return SURRO_OK;
}

surro_status served_outputs(surro_context *ctx, const surro_design *design, const size_t **outputs,
                            size_t *count)
{
    const surro_matrix *y = surro_model_y(design->model);
    const surro_value *wanted = surro_get(design->base.options, "output");
    size_t only = 0, *listed = SURRO_NEW(design->base.pool, size_t, y->columns);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    if (wanted) SURRO_TRY(find_output(ctx, y, wanted, &only));
    *outputs = listed, *count = 0;
    for (size_t j = 0; j < y->columns; j++)
        if ((!wanted || j == only) && surro_deviation(surro_column(y, j), y->rows) > 0)
            listed[(*count)++] = j;
    return SURRO_OK;
}
