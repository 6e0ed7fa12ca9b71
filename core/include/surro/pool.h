/* Pools own all memory. What a call makes lives in the pool that it was given, until that pool is
 * released; nothing is freed one by one. One thread allocates from a pool at a time.
 *
 * A failed allocation returns NULL and is remembered, so that one check serves several:
 *
 *     SURRO_SCRATCH(scratch);
 *     double *a = surro_doubles(scratch, n, n), *b = surro_doubles(scratch, n, 1);
 *     SURRO_TRY(surro_allocated(ctx, scratch));
 */
#ifndef SURRO_POOL_H
#define SURRO_POOL_H

#include <surro/context.h>

/* All zeros is an empty pool. A pool must not be moved once it holds values. */
typedef struct surro_pool {
    struct surro_block *blocks;
    size_t bytes;   /* held now, without children */
    size_t refused; /* size of the first allocation that failed, or 0 */
} surro_pool;

/* Frees all that the pool holds and leaves it empty. */
void surro_pool_release(surro_pool *pool);

/* Declares `surro_pool *name`, which is released when it goes out of scope. */
#define SURRO_SCRATCH(name)                                                                        \
    surro_pool name##_storage __attribute__((cleanup(surro_pool_release))) = {0};                  \
    surro_pool *const name = &name##_storage

/* Zeroed memory, with the size product checked. A count of 0 is valid. */
void *surro_allocate(surro_pool *pool, size_t count, size_t size);
double *surro_doubles(surro_pool *pool, size_t rows, size_t columns);
void *surro_duplicate(surro_pool *pool, const void *source, size_t count, size_t size);
char *surro_format(surro_pool *pool, const char *format, ...) SURRO_PRINTF(2, 3);

#define SURRO_NEW(pool, type, count) ((type *)surro_allocate(pool, count, sizeof(type)))

/* Calls `release(resource)` when the pool is released, last in first out; or now, if it fails. */
void surro_pool_own(surro_pool *pool, void *resource, void (*release)(void *));

/* A pool that is released with its parent, or sooner; one for each task that must keep memory. */
surro_pool *surro_pool_child(surro_pool *parent);
/* The bytes held, with those of children. */
size_t surro_pool_size(const surro_pool *pool);

/* SURRO_MEMORY if any allocation from the pool has failed. */
surro_status surro_allocated(surro_context *ctx, const surro_pool *pool);

/* Before work that needs this many bytes at once: SURRO_MEMORY, with the figures and the advice, if
 * the machine or the process's limits do not leave them. */
surro_status surro_require_memory(surro_context *ctx, double bytes, const char *advice);

#endif
