/* A sparse polynomial chaos: the terms that a selector picks from the best of several truncations.
 * The models `pce` and `pdd` and the trends `chaos` and `pdd` are all made of this. */
#ifndef CHAOS_CHAOS_H
#define CHAOS_CHAOS_H

#include "polynomials/options.h"
#include "polynomials/tensor.h"
#include "polynomials/truncation.h"

#include <surro/plugin.h>

typedef struct chaos {
    tensor_basis basis;
    surro_terms terms;   /* in order of entry, the constant first; independent on the runs */
    truncation set;      /* that they came from; q is 0 for the largest hyperbolic sets at once */
    double hidden_error; /* the most that the tails may add to its relative error; 0 once loaded */
} chaos;

/* What sets a model or a trend apart within the family; it is the method's `data`. */
typedef struct chaos_variant {
    surro_status (*select)(surro_context *ctx, surro_pool *pool, const surro_value *options,
                           const surro_runs *runs, chaos *selected);
} chaos_variant;

/* Unless told. On sweeps of one input at a time, a product is just a sum of its factors, so a
 * selector that took one would invent an interaction. */
static inline size_t most_interactions(const surro_runs *runs)
{
    return surro_is_one_at_a_time(&runs->x) ? 1 : runs->inputs->count;
}

/* By the variant of a model or a trend, with its options and in its pool. */
surro_status chaos_select(surro_context *ctx, const surro_instance *owner, const surro_runs *runs,
                          chaos *selected);

extern const surro_model_table chaos_model_table;
extern const surro_trend_table chaos_trend_table;

/* For CHAOS_OPTIONS. With the option `whole_path`, the terms go on past those that the selector
 * would keep, to the end of its ranking. */
extern const chaos_variant hyperbolic_chaos;

/* From one set, at its degree and on up to the last, with the corrected leave-one-out error.
 * `options` has `selector` and CHAOS_BASIS_OPTIONS. */
surro_status chaos_select_from(surro_context *ctx, surro_pool *pool, const surro_value *options,
                               const surro_runs *runs, truncation set, size_t last_degree,
                               chaos *selected, double *error);

/* Saves and describes the first `count` terms. */
void chaos_save(const chaos *expansion, size_t count, surro_value *state);
void chaos_describe(const chaos *expansion, size_t count, surro_value *description);
surro_status chaos_load(surro_context *ctx, surro_pool *pool, const surro_value *options,
                        const surro_runs *runs, const surro_value *state, chaos *loaded);

#endif
