/* The runs that a model or a trend is fitted to. */
#ifndef SURRO_PLUGIN_RUNS_H
#define SURRO_PLUGIN_RUNS_H

#include <surro/inputs.h>

typedef struct surro_memo surro_memo;

/* Which runs share a point. Points are numbered in order of first appearance. */
typedef struct surro_replicates {
    size_t point_count;
    const size_t *point_of;            /* one a run */
    const size_t *first_runs, *counts; /* one a point: its first run, and how many it has */
} surro_replicates;

/* The core has cleaned them: at least three distinct points, all numbers finite, and no input or
 * output that never varies, but for the outputs of a joint model. A per-input option has become one
 * number an input. */
typedef struct surro_runs {
    const surro_inputs *inputs;
    surro_matrix x, y;
    /* NULL unless a point repeats and could not be merged, as when its runs differ. */
    const surro_replicates *replicates;
    surro_memo *memo; /* may be NULL; see surro/plugin/memo.h */
} surro_runs;

/* Whether no run varies two inputs together, so that the runs show nothing of interactions. */
bool surro_is_one_at_a_time(const surro_matrix *x);

/* Points where further runs might fall, to try a model on: the runs, with each input moved into a
 * gap beside its value. That is a little beyond the range of the runs at times, unless a declared
 * distribution ends there. The same runs give the same points. */
surro_status surro_nearby_points(surro_context *ctx, surro_pool *pool, const surro_runs *runs,
                                 size_t count, surro_matrix *points);

#endif
