#include "base/context.h"
#include "registry/kinds.h"
#include "registry/options.h"

#include <stdio.h>
#include <string.h>
#include <surro/matrix.h>

typedef struct registry_entry {
    surro_method method; /* first, so that a method leads back to its entry */
    const char *origin;
} registry_entry;

size_t surro_method_count(const surro_context *ctx)
{
    return ctx->root->method_count;
}

const surro_method *surro_method_at(const surro_context *ctx, size_t i)
{
    return i < ctx->root->method_count ? &ctx->root->methods[i]->method : NULL;
}

const char *surro_method_origin(const surro_method *method)
{
    return ((const registry_entry *)method)->origin;
}

static const surro_method *look_up(const surro_context *ctx, surro_kind kind, const char *name)
{
    for (size_t i = 0; i < surro_method_count(ctx); i++) {
        const surro_method *method = surro_method_at(ctx, i);
        if (method->kind == kind && strcmp(method->name, name) == 0) return method;
    }
    return NULL;
}

surro_status surro_find_method(surro_context *ctx, surro_kind kind, const char *name,
                               const surro_method **method)
{
    *method = look_up(ctx, kind, name);
    if (*method) return SURRO_OK;
    (void)snprintf(ctx->missing_method, sizeof ctx->missing_method, "%s '%s'",
                   surro_kind_name(kind), name);
    SURRO_SCRATCH(scratch);
    const char **names = SURRO_NEW(scratch, const char *, surro_method_count(ctx));
    SURRO_TRY(surro_allocated(ctx, scratch));
    size_t count = 0, position = 0;
    for (size_t i = 0; i < surro_method_count(ctx); i++)
        if (surro_method_at(ctx, i)->kind == kind) names[count++] = surro_method_at(ctx, i)->name;
    (void)surro_find_name(ctx, surro_kind_name(kind), name, names, count, &position);
    return SURRO_INVALID;
}

/* A table of today's size, so that callers need not ask how old the method is. */
static const void *full_table(surro_pool *pool, const void *table, size_t full_size)
{
    const size_t given = *(const size_t *)table;
    void *full = surro_allocate(pool, 1, full_size);
    if (full) memcpy(full, table, given < full_size ? given : full_size);
    return full;
}

static size_t count_options(const surro_option *options)
{
    size_t count = 0;
    while (options && options[count].name) count++;
    return count;
}

static const surro_option *join_options(surro_pool *pool, const surro_option *own,
                                        const surro_option *common)
{
    const size_t own_count = count_options(own), common_count = count_options(common);
    surro_option *all = SURRO_NEW(pool, surro_option, own_count + common_count + 1);
    for (size_t i = 0; all && i < own_count + common_count; i++)
        all[i] = i < own_count ? own[i] : common[i - own_count];
    return all;
}

static surro_status add_entry(surro_context *ctx, registry_entry *entry,
                              const surro_method *earlier)
{
    context_root *root = ctx->root;
    for (size_t i = 0; earlier && i < root->method_count; i++)
        if (&root->methods[i]->method == earlier) root->methods[i] = entry;
    if (earlier) return SURRO_OK;
    if (root->method_count == root->method_capacity) {
        const size_t capacity = 2 * root->method_capacity + 64;
        registry_entry **methods = SURRO_NEW(&root->pool, registry_entry *, capacity);
        SURRO_TRY(surro_allocated(ctx, &root->pool));
        for (size_t i = 0; i < root->method_count; i++) methods[i] = root->methods[i];
        root->methods = methods;
        root->method_capacity = capacity;
    }
    root->methods[root->method_count++] = entry;
    return SURRO_OK;
}

static surro_status register_named(surro_context *ctx, const surro_method *method,
                                   const kind_traits *kind, const char *origin)
{
    const surro_method *earlier = look_up(ctx, method->kind, method->name);
    if (earlier && !earlier->is_replaceable)
        return SURRO_FAIL_AS(ctx, SURRO_INVALID, "name_taken", "the name is already taken by %s",
                             surro_method_origin(earlier));
    if (!method->summary || !method->table)
        return SURRO_FAIL(ctx, SURRO_INVALID, "it has no %s", method->table ? "summary" : "table");
    surro_pool *pool = &ctx->root->pool;
    registry_entry filled = {*method, surro_format(pool, "%s", origin)};
    filled.method.table = full_table(pool, method->table, kind->table_size);
    filled.method.options = join_options(pool, method->options, kind->options);
    registry_entry *entry = surro_duplicate(pool, &filled, 1, sizeof filled);
    SURRO_TRY(surro_allocated(ctx, pool));
    const char *missing = kind->missing_slot(&entry->method);
    if (missing)
        return SURRO_FAIL(ctx, SURRO_INVALID, "its table lacks '%s', or its size is not set",
                          missing);
    for (const surro_option *option = entry->method.options; option->name; option++)
        if (is_tunable(option) && method->kind != SURRO_KERNEL)
            return SURRO_FAIL(ctx, SURRO_INVALID, "option '%s': only a kernel's can be tunable",
                              option->name);
    SURRO_TRY(check_declarations(ctx, entry->method.options));
    return add_entry(ctx, entry, earlier);
}

surro_status surro_register_sized(surro_context *ctx, const surro_method *method, size_t size,
                                  const char *origin)
{
    surro_method full = {0};
    method = memcpy(&full, method, size < sizeof full ? size : sizeof full);
    if (!method->name || !*method->name)
        return SURRO_FAIL(ctx, SURRO_INVALID, "a method has no name");
    const kind_traits *kind = traits_of(method->kind);
    if (!kind)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'%s' is of a kind that this surro does not have",
                          method->name);
    SURRO_TRY_AT(ctx, register_named(ctx, method, kind, origin), "%s '%s'", kind->name,
                 method->name);
    return SURRO_OK;
}
