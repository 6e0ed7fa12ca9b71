#include "interfaces/inputs.h"

#include "base/names.h"
#include "base/text.h"

#include <assert.h>
#include <string.h>
#include <surro/plugin/distribution.h>

surro_status surro_inputs_new(surro_context *ctx, surro_pool *pool, const surro_value *specs,
                              const surro_inputs **inputs)
{
    const size_t count = surro_count(specs);
    if (surro_type_of(specs) != SURRO_LIST || count == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "inputs are a list of laws: { { \"uniform\", min = 0, max = 1 }, ... }");
    const char **names = numbered_names(pool, "x", count);
    const surro_distribution **laws = SURRO_NEW(pool, const surro_distribution *, count);
    *inputs = surro_duplicate(pool, &(surro_inputs){count, names, laws}, 1, sizeof **inputs);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; k < count; k++) {
        const surro_value *spec = surro_item(specs, k);
        const char *given = surro_text(surro_get(spec, "name"));
        if (given && !*given)
            return SURRO_FAIL(ctx, SURRO_INVALID, "the name of input %zu is empty", k + 1);
        SURRO_TRY_AT(ctx, surro_distribution_new(ctx, pool, spec, &laws[k]), "input '%s'",
                     given ? given : names[k]);
        if (given) names[k] = surro_text(surro_get(laws[k]->base.options, "name"));
    }
    const char *repeated = repeated_name(names, count);
    if (repeated) return SURRO_FAIL(ctx, SURRO_INVALID, "two inputs are named '%s'", repeated);
    return SURRO_OK;
}

surro_value *surro_inputs_specs(surro_pool *pool, const surro_inputs *inputs)
{
    surro_value *specs = surro_new_list(pool);
    for (size_t k = 0; k < inputs->count; k++) {
        surro_value *spec = surro_value_copy(pool, inputs->laws[k]->base.options);
        surro_put_text(spec, "name", "%s", inputs->names[k]);
        surro_append(specs, spec);
    }
    return specs;
}

surro_status copy_inputs(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         const surro_inputs **copy)
{
    SURRO_SCRATCH(scratch);
    const surro_value *specs = surro_inputs_specs(scratch, inputs);
    SURRO_TRY(surro_allocated(ctx, scratch));
    return surro_inputs_new(ctx, pool, specs, copy);
}

static surro_status match_in_order(surro_context *ctx, const surro_inputs *inputs,
                                   const surro_matrix *x, size_t *columns)
{
    const bool one_flat_point = x->columns == 1 && x->rows == inputs->count;
    if (x->columns != inputs->count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the points have %zu column%s for %zu input%s%s",
                          x->columns, x->columns == 1 ? "" : "s", inputs->count,
                          inputs->count == 1 ? "" : "s",
                          one_flat_point ? "; one point is one row: { { 1, 2, ... } }" : "");
    for (size_t k = 0; k < inputs->count; k++) columns[k] = k;
    return SURRO_OK;
}

surro_status surro_match_columns(surro_context *ctx, const surro_inputs *inputs,
                                 const surro_matrix *x, size_t *columns)
{
    if (!x->names) return match_in_order(ctx, inputs, x, columns);
    listing missing = {0}, present = {0};
    surro_match_names(inputs->names, inputs->count, x->names, x->columns, columns);
    for (size_t k = 0; k < inputs->count; k++)
        if (columns[k] == SIZE_MAX) list_item(&missing, "'%s'", inputs->names[k]);
    if (!missing.count) return SURRO_OK;
    for (size_t j = 0; j < x->columns; j++) list_item(&present, "%s", x->names[j]);
    return SURRO_FAIL(ctx, SURRO_INVALID, "no column for the input%s %s%s%s",
                      missing.count > 1 ? "s" : "", listing_text(&missing),
                      present.count ? " among " : "", listing_text(&present));
}

surro_status pick_inputs(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         const surro_matrix *x, surro_matrix *picked)
{
    size_t *columns = SURRO_NEW(pool, size_t, inputs->count);
    SURRO_TRY(surro_allocated(ctx, pool));
    SURRO_TRY(surro_match_columns(ctx, inputs, x, columns));
    *picked = surro_matrix_pick(pool, x, NULL, x->rows, columns, inputs->count);
    return surro_allocated(ctx, pool);
}

static surro_status map_columns(surro_context *ctx, const surro_inputs *inputs,
                                const surro_matrix *x, surro_distribution_map *map)
{
    if (x->columns != inputs->count)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the points have %zu columns for %zu inputs",
                          x->columns, inputs->count);
    for (size_t k = 0; k < inputs->count; k++)
        map(inputs->laws[k], x->rows, surro_column(x, k), surro_column(x, k));
    return SURRO_OK;
}

surro_status surro_to_unit(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x)
{
    assert(x->columns == inputs->count);
    return map_columns(ctx, inputs, x, surro_cdf);
}

surro_status surro_from_unit(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x)
{
    assert(x->columns == inputs->count);
    return map_columns(ctx, inputs, x, surro_quantile);
}

void list_outside_range(const surro_inputs *inputs, const surro_matrix *x, const size_t *columns,
                        listing *names)
{
    for (size_t k = 0; k < inputs->count; k++) {
        const surro_distribution *law = inputs->laws[k];
        const double *values = surro_column(x, columns ? columns[k] : k);
        const double slack = 1e-5 * law->sd; /* for bounds and points that were rounded */
        size_t outside = 0;
        for (size_t i = 0; i < x->rows; i++)
            outside += values[i] < law->lower - slack || values[i] > law->upper + slack;
        if (outside)
            list_item(names, "'%s' (%zu outside %g to %g)", inputs->names[k], outside, law->lower,
                      law->upper);
    }
}

void note_outside_range(surro_context *ctx, const surro_inputs *inputs, const surro_matrix *x,
                        const size_t *columns, const char *what)
{
    listing names = {0};
    list_outside_range(inputs, x, columns, &names);
    if (names.count)
        surro_note_as(ctx, "outside_range", "some %s lie outside the range of %s", what,
                      listing_text(&names));
}
