/* Runs in classes, such as those at one point or of one simulation. */
#ifndef RUNS_PARTITION_H
#define RUNS_PARTITION_H

#include <surro/pool.h>

/* Classes are numbered in order of first appearance. */
typedef struct partition {
    size_t count;
    const size_t *of_run;
} partition;

/* All of these allocate; check with surro_allocated. */

/* Of n runs, by equal keys. */
partition partition_by(surro_pool *pool, const uint64_t *keys, size_t n);
partition partition_by_numbers(surro_pool *pool, const double *values, size_t n);

/* Runs share a class if they do in both; or if a chain of classes of either links them. */
partition partition_meet(surro_pool *pool, partition a, partition b, size_t n);
partition partition_join(surro_pool *pool, partition a, partition b, size_t n);

/* By a user's labels, which must be finite. */
surro_status partition_by_labels(surro_context *ctx, surro_pool *pool, const double *labels,
                                 size_t n, partition *classes);
/* The class of each run, from 1. */
double *labels_of(surro_pool *pool, partition classes, size_t n);

/* Scatters the bits of a key: the finaliser of SplitMix64. */
static inline uint64_t mixed(uint64_t key)
{
    key = (key ^ key >> 30) * 0xBF58476D1CE4E5B9U;
    key = (key ^ key >> 27) * 0x94D049BB133111EBU;
    return key ^ key >> 31;
}

#endif
