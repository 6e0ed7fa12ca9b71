#include "runs/partition.h"

#include <string.h>
#include <surro/matrix.h>

/* Memory that is needed only within a call, but whose lack the caller's pool must show. */
static void *borrow(surro_pool *pool, surro_pool *scratch, size_t count, size_t size)
{
    void *memory = surro_allocate(scratch, count, size);
    if (!memory) pool->refused = scratch->refused;
    return memory;
}

partition partition_by(surro_pool *pool, const uint64_t *keys, size_t n)
{
    SURRO_SCRATCH(scratch);
    size_t size = 2, count = 0;
    while (size < 2 * n) size *= 2;
    size_t *of_run = SURRO_NEW(pool, size_t, n);
    size_t *slots = borrow(pool, scratch, size, sizeof *slots); /* a run with that key, from 1 */
    if (!keys || !of_run || !slots) return (partition){0};
    for (size_t i = 0; i < n; i++) {
        size_t slot = mixed(keys[i]) & (size - 1);
        while (slots[slot] && keys[slots[slot] - 1] != keys[i]) slot = (slot + 1) & (size - 1);
        of_run[i] = slots[slot] ? of_run[slots[slot] - 1] : count++;
        slots[slot] = i + 1;
    }
    return (partition){count, of_run};
}

partition partition_by_numbers(surro_pool *pool, const double *values, size_t n)
{
    SURRO_SCRATCH(scratch);
    uint64_t *keys = borrow(pool, scratch, n, sizeof *keys);
    for (size_t i = 0; keys && i < n; i++)
        if (values[i] != 0) memcpy(&keys[i], &values[i], sizeof *keys); /* -0 is 0 */
    return partition_by(pool, keys, n);
}

partition partition_meet(surro_pool *pool, partition a, partition b, size_t n)
{
    SURRO_SCRATCH(scratch);
    uint64_t *keys = a.of_run && b.of_run ? borrow(pool, scratch, n, sizeof *keys) : NULL;
    for (size_t i = 0; keys && i < n; i++) keys[i] = a.of_run[i] * b.count + b.of_run[i];
    return partition_by(pool, keys, n);
}

static size_t root_of(size_t *parents, size_t item)
{
    while (parents[item] != item) item = parents[item] = parents[parents[item]];
    return item;
}

/* By union-find over the classes of both. */
partition partition_join(surro_pool *pool, partition a, partition b, size_t n)
{
    SURRO_SCRATCH(scratch);
    size_t *parents = borrow(pool, scratch, a.count + b.count, sizeof *parents);
    uint64_t *keys = borrow(pool, scratch, n, sizeof *keys);
    if (!a.of_run || !b.of_run || !parents || !keys) return (partition){0};
    for (size_t c = 0; c < a.count + b.count; c++) parents[c] = c;
    for (size_t i = 0; i < n; i++) {
        const size_t root = root_of(parents, a.of_run[i]);
        parents[root_of(parents, a.count + b.of_run[i])] = root;
    }
    for (size_t i = 0; i < n; i++) keys[i] = root_of(parents, a.of_run[i]);
    return partition_by(pool, keys, n);
}

surro_status partition_by_labels(surro_context *ctx, surro_pool *pool, const double *labels,
                                 size_t n, partition *classes)
{
    const surro_matrix column = surro_matrix_view((double *)labels, n, 1);
    SURRO_TRY(surro_require_finite(ctx, &column, "the groups"));
    *classes = partition_by_numbers(pool, labels, n);
    return surro_allocated(ctx, pool);
}

double *labels_of(surro_pool *pool, partition classes, size_t n)
{
    double *labels = surro_doubles(pool, n, 1);
    for (size_t i = 0; labels && i < n; i++) labels[i] = (double)classes.of_run[i] + 1;
    return labels;
}
