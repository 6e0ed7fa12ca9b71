#include "designs/sequence.h"

#include "designs/fresh.h"

size_t count_inputs(size_t key)
{
    return key + 1;
}

static surro_status next_points(surro_context *ctx, surro_design *design, size_t taken,
                                const surro_matrix *block)
{
    const sequence *method = design->base.method->data;
    const surro_value *options = design->base.options;
    const bool scrambled = surro_boolean(surro_get(options, "scramble"));
    const size_t first = surro_get_size(options, "skip", 0) + design->existing.rows + taken;
    if (first + block->rows >= UINT32_MAX)
        return SURRO_FAIL(ctx, SURRO_INVALID, "the sequence ends after 2^32 points");
    for (size_t k = 0, key = 0; k < block->columns; k++) {
        surro_random random = surro_random_stream(design->seed, k); /* the same when extended */
        const stretch points = {(uint32_t)first, block->rows, surro_column(block, k),
                                scrambled ? &random : NULL};
        key = method->next_key(key);
        SURRO_TRY(surro_check_cancelled(ctx));
        SURRO_TRY(method->fill(ctx, key, block->columns, &points));
    }
    return SURRO_OK;
}

static surro_status generate(surro_context *ctx, surro_design *design, surro_matrix *unit)
{
    const sequence *method = design->base.method->data;
    if (unit->columns > method->most_inputs)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "%zu inputs are more than its %zu; use 'lhs'",
                          unit->columns, method->most_inputs);
    return draw_fresh(ctx, design, next_points, unit);
}

const surro_design_table sequence_table = {sizeof sequence_table, generate};

const surro_option sequence_options[] = {
    {"scramble", SURRO_OPTION_BOOLEAN, "true", NULL, "randomises the digits, by the seed"},
    {"skip", SURRO_OPTION_INTEGER, "0", "[0, 1e9]", "points to leave out; the first is the origin"},
    {0},
};
