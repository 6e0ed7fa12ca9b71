/* How the runs lie. A run that is left out beside a near twin, or beside others of its simulation,
 * is far easier to predict than a new point. */
#ifndef RUNS_LAYOUT_H
#define RUNS_LAYOUT_H

#include "runs/levels.h"
#include "runs/partition.h"

/* Fewer groups leave too little in a fold to fit. */
enum { FEWEST_GROUPS = 5 };

/* x has no constant column, `columns` are its levels, and `points` its equal rows. */
typedef struct run_table {
    surro_matrix x;
    const levels *columns;
    partition points;
} run_table;

/* twins.c: points that are far nearer each other than chance would put them share a class. */
surro_status find_twins(surro_context *ctx, surro_pool *pool, const run_table *runs,
                        partition *twins);

/* groups.c: runs that share most of their inputs, unless they merely form a grid; else no classes.
 */
surro_status find_groups(surro_context *ctx, surro_pool *pool, const run_table *runs,
                         partition *groups);

#endif
