/* From a spec as the user wrote it to a method with all its options. */
#include "base/context.h"
#include "registry/options.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <string.h>
#include <surro/matrix.h>

/* Also ends a method whose default spec leads back to itself. */
enum { DEEPEST_SPEC = 16 };

static surro_status resolve(surro_context *ctx, surro_pool *pool, surro_kind kind,
                            const surro_value *spec, int depth, surro_instance *instance);

static const char *method_name(const surro_value *spec)
{
    /* Lua's { "lars" } arrives as a list of one text. */
    if (surro_type_of(spec) == SURRO_LIST && surro_count(spec) == 1)
        return surro_text(surro_item(spec, 0));
    return surro_text(surro_type_of(spec) == SURRO_MAP ? surro_get(spec, "method") : spec);
}

static surro_status check_option_names(surro_context *ctx, const surro_method *method,
                                       const surro_value *spec)
{
    size_t count = 0, position = 0;
    while (method->options[count].name) count++;
    SURRO_SCRATCH(scratch);
    const char **names = SURRO_NEW(scratch, const char *, count);
    SURRO_TRY(surro_allocated(ctx, scratch));
    for (size_t i = 0; i < count; i++) names[i] = method->options[i].name;
    for (size_t i = 0; surro_key(spec, i); i++)
        if (strcmp(surro_key(spec, i), "method") != 0)
            SURRO_TRY(surro_find_name(ctx, "option", surro_key(spec, i), names, count, &position));
    return SURRO_OK;
}

static surro_status resolve_inner(surro_context *ctx, const surro_option *option,
                                  const surro_value *given, int depth, surro_value *options)
{
    surro_pool *pool = surro_pool_of(options);
    surro_kind kind = SURRO_MODEL;
    surro_instance inner = {0};
    SURRO_TRY(surro_find_kind(ctx, option->range, &kind));
    if (option->type == SURRO_OPTION_SPEC) {
        SURRO_TRY(resolve(ctx, pool, kind, given, depth + 1, &inner));
        surro_put(options, option->name, inner.options);
        return SURRO_OK;
    }
    if (surro_type_of(given) != SURRO_LIST || surro_count(given) == 0)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' must be a list of specs", option->name);
    surro_value *list = surro_put_list(options, option->name);
    for (size_t i = 0; i < surro_count(given); i++) {
        SURRO_TRY(resolve(ctx, pool, kind, surro_item(given, i), depth + 1, &inner));
        surro_append(list, inner.options);
    }
    return SURRO_OK;
}

/* A range that is closed at infinity admits it, but options are saved as JSON, which does not: the
 * largest finite number stands for it. */
static const surro_value *finite_copy(surro_pool *pool, const surro_value *given)
{
    if (!surro_numbers(given)) return surro_value_copy(pool, given);
    const size_t count = surro_count(given);
    double *numbers = surro_duplicate(pool, surro_numbers(given), count, sizeof *numbers);
    if (!numbers) return NULL;
    for (size_t i = 0; i < count; i++) numbers[i] = fmin(fmax(numbers[i], -DBL_MAX), DBL_MAX);
    return surro_type_of(given) == SURRO_NUMBER ? surro_new_number(pool, *numbers)
                                                : surro_new_numbers(pool, numbers, count);
}

static surro_status resolve_option(surro_context *ctx, const surro_option *option,
                                   const surro_value *spec, int depth, surro_value *options)
{
    SURRO_SCRATCH(scratch);
    const surro_value *given = surro_get(spec, option->name);
    if (!given) SURRO_TRY(default_of(ctx, scratch, option, &given));
    if (!given && option->default_value)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' is required: %s", option->name, option->help);
    if (!given) return SURRO_OK;
    if (holds_specs(option)) return resolve_inner(ctx, option, given, depth, options);
    SURRO_TRY(check_plain_option(ctx, option, given));
    surro_put(options, option->name, finite_copy(surro_pool_of(options), given));
    return SURRO_OK;
}

static void end_serial_use(void *root)
{
    atomic_fetch_sub(&((context_root *)root)->serial_users, 1);
}

/* A spec is resolved whole before any of it is made, so this comes before the tasks that use it. */
static void begin_serial_use(const surro_context *ctx, surro_pool *pool)
{
    atomic_fetch_add(&ctx->root->serial_users, 1);
    surro_pool_own(pool, ctx->root, end_serial_use);
}

static surro_status resolve(surro_context *ctx, surro_pool *pool, surro_kind kind,
                            const surro_value *spec, int depth, surro_instance *instance)
{
    const char *name = method_name(spec), *kind_name = surro_kind_name(kind);
    if (!kind_name) return SURRO_FAIL(ctx, SURRO_INVALID, "there is no kind %d", (int)kind);
    if (!name)
        return SURRO_FAIL(ctx, SURRO_INVALID,
                          "a %s spec is a name, or a name with options: { \"name\", option = 1 }",
                          kind_name);
    if (depth > DEEPEST_SPEC)
        return SURRO_FAIL(ctx, SURRO_INVALID, "specs nest more than %d deep", DEEPEST_SPEC);
    const surro_method *method = NULL;
    SURRO_TRY(surro_find_method(ctx, kind, name, &method));
    SURRO_TRY_AT(ctx, check_option_names(ctx, method, spec), "%s '%s'", kind_name, name);
    if (method->is_serial) begin_serial_use(ctx, pool);
    surro_value *options = surro_new_map(pool);
    surro_put_text(options, "method", "%s", name);
    SURRO_TRY(surro_allocated(ctx, pool));
    for (const surro_option *option = method->options; option->name; option++)
        SURRO_TRY_AT(ctx, resolve_option(ctx, option, spec, depth, options), "%s '%s'", kind_name,
                     name);
    *instance = (surro_instance){method, options, pool, NULL};
    return surro_allocated(ctx, pool);
}

surro_status surro_resolve(surro_context *ctx, surro_pool *pool, surro_kind kind,
                           const surro_value *spec, surro_instance *instance)
{
    assert(ctx && pool && instance);
    return resolve(ctx, pool, kind, spec, 0, instance);
}
