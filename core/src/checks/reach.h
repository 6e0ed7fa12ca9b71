/* The part of the inputs' distribution that cross-validation says nothing about. Distances are
 * between probabilities, in the unit cube. */
#ifndef CHECKS_REACH_H
#define CHECKS_REACH_H

#include "model/model.h"
#include "runs/levels.h"

enum { COARSE_GRID = 5 }; /* levels */

/* The share of the distribution that is out of reach, or 0 if chance would leave as much.
 * `is_short` has room for each active input, and tells if the runs stop short in it. */
surro_status unreached_share(surro_context *ctx, const surro_model *model, double *share,
                             bool *is_short);

/* For each point, how far it is beyond that reach, over the spread of the runs. */
surro_status measure_remoteness(surro_context *ctx, const surro_model *model, const surro_matrix *x,
                                double *remoteness);

/* Whether an input has at most so many of its possible values, and so few that a left-out run
 * shares its own with others. */
bool has_few_levels(const surro_model *model, size_t active_input, const levels *column,
                    size_t most);

static inline bool is_coarse(const surro_model *model, size_t active_input, const levels *column)
{
    return has_few_levels(model, active_input, column, COARSE_GRID);
}

/* The active inputs of up to `most` runs: first those that `worked`, then those that failed. Check
 * with surro_allocated. */
surro_matrix tried_points(surro_pool *pool, const surro_model *model, size_t most, size_t *worked);

/* Whether an input varies by its distribution, but not in the runs. */
bool is_unvaried(const surro_model *model, size_t input);

/* Always the same Latin hypercube of the inputs' distribution. */
surro_status draw_probes(surro_context *ctx, surro_pool *pool, const surro_inputs *inputs,
                         size_t count, surro_matrix *x);

/* The active inputs of any points, as probabilities. */
surro_status unit_points(surro_context *ctx, surro_pool *pool, const surro_model *model,
                         const surro_matrix *x, surro_matrix *unit);

#endif
