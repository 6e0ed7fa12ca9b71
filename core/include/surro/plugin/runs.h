/* The runs that a model or a trend is fitted to. */
#ifndef SURRO_PLUGIN_RUNS_H
#define SURRO_PLUGIN_RUNS_H

#include <surro/inputs.h>

typedef struct surro_memo surro_memo;

/* The core has cleaned them: at least three distinct points, all numbers finite, and no input or
 * output that never varies, but for the outputs of a joint model. A per-input option has become one
 * number an input. */
typedef struct surro_runs {
    const surro_inputs *inputs;
    surro_matrix x, y;
    bool has_replicates; /* a point repeats, and could not be merged: its runs differ */
    surro_memo *memo;    /* may be NULL; see surro/plugin/memo.h */
} surro_runs;

#endif
