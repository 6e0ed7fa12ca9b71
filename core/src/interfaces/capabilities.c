#include "interfaces/inputs.h"
#include "registry/options.h"

#include <surro/plugin/distribution.h>

static const char *sort_of_input(uint64_t requirements)
{
    if (requirements & SURRO_UNORDERED_INPUTS) return "unordered";
    if (requirements & SURRO_DISCRETE_INPUTS) return "discrete";
    return requirements & SURRO_DEPENDENT_INPUTS ? "dependent" : "such";
}

static bool sees_inputs(surro_kind kind)
{
    return kind == SURRO_BASIS || kind == SURRO_KERNEL || kind == SURRO_TREND ||
           kind == SURRO_DESIGN || kind == SURRO_MODEL || kind == SURRO_SENSITIVITY;
}

static surro_status check_input(surro_context *ctx, surro_kind kind, const surro_value *spec,
                                const char *input, uint64_t requirements)
{
    const surro_method *method = NULL;
    if (!spec || !sees_inputs(kind)) return SURRO_OK;
    SURRO_TRY(surro_find_method(ctx, kind, surro_text(surro_get(spec, "method")), &method));
    if (requirements & ~method->capabilities)
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "input '%s': %s '%s' does not take %s inputs",
                          input, surro_kind_name(kind), method->name,
                          sort_of_input(requirements & ~method->capabilities));
    for (const surro_option *option = method->options; option->name; option++) {
        if (!holds_specs(option)) continue;
        const surro_value *inner = surro_get(spec, option->name);
        const bool is_list = option->type == SURRO_OPTION_SPECS;
        SURRO_TRY(surro_find_kind(ctx, option->range, &kind));
        for (size_t i = 0; i < (is_list ? surro_count(inner) : 1); i++)
            SURRO_TRY(check_input(ctx, kind, is_list ? surro_item(inner, i) : inner, input,
                                  requirements));
    }
    return SURRO_OK;
}

surro_status check_capabilities(surro_context *ctx, surro_kind kind, const surro_value *spec,
                                const surro_inputs *inputs)
{
    for (size_t k = 0; k < inputs->count; k++) {
        const uint64_t requirements = inputs->laws[k]->base.method->requirements;
        if (requirements) SURRO_TRY(check_input(ctx, kind, spec, inputs->names[k], requirements));
    }
    return SURRO_OK;
}
