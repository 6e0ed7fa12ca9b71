#include "interfaces/instance.h"

#include <math.h>
#include <surro/plugin/selector.h>

surro_status surro_selector_new(surro_context *ctx, surro_pool *pool, const surro_value *spec,
                                const surro_selector **selector)
{
    surro_instance *base = NULL;
    SURRO_TRY(new_instance(ctx, pool, SURRO_SELECTOR, spec, sizeof **selector, &base));
    *selector = (const surro_selector *)base;
    return SURRO_OK;
}

static surro_status check_selection(surro_context *ctx, const surro_selection *selection)
{
    const size_t count = selection->columns.columns;
    if (selection->ranked == 0 || selection->ranked > count || selection->order[0] != 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "its ranking must start with the constant");
    if (selection->kept > selection->ranked)
        return SURRO_FAIL(ctx, SURRO_INVALID, "it keeps more terms than it ranked");
    SURRO_SCRATCH(scratch);
    bool *seen = SURRO_NEW(scratch, bool, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < selection->ranked; i++) {
        const size_t candidate = selection->order[i];
        if (candidate >= count || seen[candidate])
            return SURRO_FAIL(ctx, SURRO_INVALID,
                              "place %zu of its ranking is a repeat, or not a candidate", i + 1);
        seen[candidate] = true;
    }
    return SURRO_OK;
}

surro_status surro_select(surro_context *ctx, surro_pool *pool, const surro_selector *selector,
                          const surro_terms *terms, const surro_matrix *columns, const double *y,
                          bool whole_path, const surro_selection **selection)
{
    const surro_selection asked = {.terms = terms,
                                   .columns = *columns,
                                   .y = y,
                                   .whole_path = whole_path,
                                   .order = SURRO_NEW(pool, size_t, columns->columns),
                                   .score = NAN};
    surro_selection *answer = surro_duplicate(pool, &asked, 1, sizeof asked);
    SURRO_TRY(surro_allocated(ctx, pool));
    TRY_SLOT(ctx, &selector->base, selector->base.method->selector->select(ctx, selector, answer));
    TRY_SLOT(ctx, &selector->base, check_selection(ctx, answer));
    *selection = answer;
    return SURRO_OK;
}
