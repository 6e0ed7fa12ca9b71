#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Arrays start on a cache line, which is also the widest vector. */
enum { ARRAY_ALIGNMENT = 64, ARRAY_BYTES = 256 };

typedef struct surro_block {
    _Alignas(max_align_t) struct surro_block *next;
    void (*release)(void *);
    void *resource;
} surro_block;

void surro_pool_release(surro_pool *pool)
{
    while (pool->blocks) {
        surro_block *block = pool->blocks;
        pool->blocks = block->next;
        if (block->release) block->release(block->resource);
        free(block);
    }
    *pool = (surro_pool){0};
}

static void *refuse(surro_pool *pool, size_t bytes)
{
    if (!pool->refused) pool->refused = bytes;
    return NULL;
}

void *surro_allocate(surro_pool *pool, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        return refuse(pool, SIZE_MAX);
    if (bytes >= LARGE_ALLOCATION && (double)bytes > memory_left()) return refuse(pool, bytes);
    const size_t slack = bytes >= ARRAY_BYTES ? ARRAY_ALIGNMENT : 0;
    surro_block *block = calloc(1, sizeof *block + slack + bytes);
    if (!block) return refuse(pool, sizeof *block + bytes);
    block->next = pool->blocks;
    pool->blocks = block;
    pool->bytes += sizeof *block + bytes;
    char *memory = (char *)(block + 1);
    return slack ? memory + slack - (uintptr_t)memory % slack : memory;
}

double *surro_doubles(surro_pool *pool, size_t rows, size_t columns)
{
    size_t count = 0;
    if (__builtin_mul_overflow(rows, columns, &count)) return refuse(pool, SIZE_MAX);
    return SURRO_NEW(pool, double, count);
}

void *surro_duplicate(surro_pool *pool, const void *source, size_t count, size_t size)
{
    void *copy = surro_allocate(pool, count, size);
    if (copy && count > 0) memcpy(copy, source, count * size);
    return copy;
}

char *format_arguments(surro_pool *pool, const char *format, va_list arguments)
{
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0) return refuse(pool, strlen(format) + 1);
    char *copy = surro_duplicate(pool, text, strlen(text) + 1, 1);
    free(text);
    return copy;
}

char *surro_format(surro_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = format_arguments(pool, format, arguments);
    va_end(arguments);
    return text;
}

void surro_pool_own(surro_pool *pool, void *resource, void (*release)(void *))
{
    if (!surro_allocate(pool, 0, 0)) {
        release(resource);
        return;
    }
    pool->blocks->release = release;
    pool->blocks->resource = resource;
}

static void release_child(void *child)
{
    surro_pool_release(child);
}

surro_pool *surro_pool_child(surro_pool *parent)
{
    surro_pool *child = SURRO_NEW(parent, surro_pool, 1);
    if (child) surro_pool_own(parent, child, release_child);
    return child;
}

size_t surro_pool_size(const surro_pool *pool)
{
    size_t bytes = pool->bytes;
    for (const surro_block *block = pool->blocks; block; block = block->next)
        if (block->release == release_child) bytes += surro_pool_size(block->resource);
    return bytes;
}

surro_status surro_allocated(surro_context *ctx, const surro_pool *pool)
{
    if (!pool->refused) return SURRO_OK;
    if (pool->refused == SIZE_MAX)
        return SURRO_FAIL(ctx, SURRO_MEMORY,
                          "out of memory: the size needed is beyond any machine");
    return SURRO_FAIL(ctx, SURRO_MEMORY, "out of memory: %.3g MB more were needed",
                      (double)pool->refused / 1e6);
}
