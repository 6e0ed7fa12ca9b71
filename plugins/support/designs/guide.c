#include "designs/guide.h"

surro_status require_model(surro_context *ctx, const surro_design *design)
{
    if (design->model) return SURRO_OK;
    return SURRO_FAIL(ctx, SURRO_INVALID,
                      "it extends a design from a fitted model, and was given none");
}

surro_status served_outputs(surro_context *ctx, const surro_design *design, const size_t **outputs,
                            size_t *count)
{
    const surro_matrix *y = surro_model_y(design->model);
    const surro_value *wanted = surro_get(design->base.options, "output");
    size_t only = 0, *listed = SURRO_NEW(design->base.pool, size_t, y->columns);
    SURRO_TRY(surro_allocated(ctx, design->base.pool));
    if (wanted)
        SURRO_TRY(surro_find_name(ctx, "output", surro_text(wanted), y->names, y->columns, &only));
    *outputs = listed, *count = 0;
    for (size_t j = 0; j < y->columns; j++)
        if ((!wanted || j == only) && surro_deviation(surro_column(y, j), y->rows) > 0)
            listed[(*count)++] = j;
    return SURRO_OK;
}
