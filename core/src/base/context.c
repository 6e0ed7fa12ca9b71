#include "base/context.h"

#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *surro_version(void)
{
    return SURRO_VERSION;
}

static surro_vector_path widest_vector_path(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        return SURRO_AVX512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return SURRO_AVX2;
#endif
    return SURRO_BASELINE;
}

surro_context *surro_context_new(void)
{
    surro_context *ctx = calloc(1, sizeof *ctx);
    context_root *root = calloc(1, sizeof *root);
    if (ctx && root) root->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!ctx || !root || !root->c_locale) {
        free(root);
        free(ctx);
        return NULL;
    }
    root->vector_path = widest_vector_path();
    open_workers(&root->team, (size_t)omp_get_max_threads() - 1);
    ctx->root = root;
    return ctx;
}

void surro_context_free(surro_context *ctx)
{
    if (!ctx) return;
    close_workers(&ctx->root->team);
    surro_pool_release(&ctx->root->pool);
    freelocale(ctx->root->c_locale);
    free(ctx->root);
    free(ctx);
}

const char *surro_error(const surro_context *ctx)
{
    return ctx->error;
}

const char *surro_error_code(const surro_context *ctx, surro_status status)
{
    static const char *const of_status[] = {"ok", "invalid", "unsupported", "numeric",
                                            "io", "memory",  "cancelled"};
    if (status > SURRO_CANCELLED) return of_status[SURRO_INVALID];
    return status != SURRO_OK && ctx->error_code[0] ? ctx->error_code : of_status[status];
}

const char *surro_note_code(const surro_context *ctx)
{
    return ctx->note_code ? ctx->note_code : "note";
}

void surro_on_note(surro_context *ctx, surro_note_hook *hook, void *data)
{
    ctx->note = hook;
    ctx->note_data = data;
}

void surro_on_progress(surro_context *ctx, surro_progress_hook *hook, void *data)
{
    ctx->progress = hook;
    ctx->progress_data = data;
}

void surro_set_cancelled(surro_context *ctx, bool cancelled)
{
    atomic_store(&ctx->root->cancelled, cancelled);
}

surro_vector_path surro_get_vector_path(const surro_context *ctx)
{
    return ctx->root->vector_path;
}

surro_status surro_set_vector_path(surro_context *ctx, surro_vector_path path)
{
    if (path > widest_vector_path())
        return SURRO_FAIL(ctx, SURRO_UNSUPPORTED, "this processor lacks those vector instructions");
    ctx->root->vector_path = path;
    return SURRO_OK;
}

void format_message(const surro_context *ctx, char *message, const char *format, va_list arguments)
{
    const locale_t before = uselocale(ctx->root->c_locale);
    const int length = vsnprintf(message, MESSAGE_SIZE, format, arguments);
    uselocale(before);
    if (length >= MESSAGE_SIZE) {
        size_t end = MESSAGE_SIZE - sizeof "...";
        while (end > 0 && (message[end] & 0xC0) == 0x80) end--;
        memcpy(message + end, "...", sizeof "...");
    }
    for (char *c = message; *c; c++)
        if ((unsigned char)*c < ' ') *c = ' ';
}

SURRO_PRINTF(3, 0)
static void give_note(surro_context *ctx, const char *code, const char *format, va_list arguments)
{
    if (!ctx->note) return;
    char note[MESSAGE_SIZE] = "";
    format_message(ctx, note, format, arguments);
    ctx->note_code = code;
    ctx->note(ctx->note_data, note);
    ctx->note_code = NULL;
}

void surro_note(surro_context *ctx, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    give_note(ctx, NULL, format, arguments);
    va_end(arguments);
}

void surro_note_as(surro_context *ctx, const char *code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    give_note(ctx, code, format, arguments);
    va_end(arguments);
}

void surro_set_error_code(surro_context *ctx, const char *code)
{
    (void)snprintf(ctx->error_code, sizeof ctx->error_code, "%s", code);
}

void surro_set_error(surro_context *ctx, const char *format, ...)
{
    char message[MESSAGE_SIZE] = ""; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    format_message(ctx, message, format, arguments);
    va_end(arguments);
    memcpy(ctx->error, message, sizeof message);
    ctx->error_code[0] = '\0';
}

void surro_prefix_error(surro_context *ctx, const char *format, ...)
{
    char place[MESSAGE_SIZE] = "", code[CODE_SIZE];
    memcpy(code, ctx->error_code, sizeof code);
    va_list arguments;
    va_start(arguments, format);
    format_message(ctx, place, format, arguments);
    va_end(arguments);
    surro_set_error(ctx, "%s: %s", place, ctx->error);
    surro_set_error_code(ctx, code);
}
