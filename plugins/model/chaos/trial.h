/* One trial of a search: a selector run on one set of candidate terms. */
#ifndef CHAOS_TRIAL_H
#define CHAOS_TRIAL_H

#include "linalg/least_squares.h"
#include "polynomials/truncation.h"
#include "tails.h"

#include <surro/plugin/runs.h>
#include <surro/plugin/selector.h>

typedef struct regression {
    const surro_runs *runs;
    const double *y;               /* standardised */
    const surro_value *basis_spec; /* may be NULL */
    tensor_basis basis;
    tails guard;
    const surro_selector *selector;
} regression;

typedef struct trial {
    surro_terms terms; /* in order of entry; independent on the runs */
    size_t kept;       /* all of them, unless the whole path was asked for */
    double score;      /* the selector's */
    double error;      /* the corrected leave-one-out error of those kept */
} trial;

static inline bool is_exact(const trial *result)
{
    return result->terms.count > 0 && result->error <= ROUND_OFF_ERROR;
}

/* `options` has `selector` and may have `basis`. */
surro_status regression_new(surro_context *ctx, surro_pool *pool, const surro_value *options,
                            const surro_runs *runs, size_t degree, regression *problem);

/* Whether the set can be held at these runs; if not, the error says so with its size. */
surro_status check_candidate_count(surro_context *ctx, const regression *problem,
                                   const truncation *set);

/* Without terms past the guard, or that a basis lacks: a law with few values has few functions.
 * Check with surro_allocated. */
surro_terms allowed_terms(surro_pool *pool, const regression *problem,
                          const surro_terms *candidates);

/* On the union of the sets. SURRO_UNSUPPORTED if the selector keeps more terms than the runs can
 * determine. */
surro_status run_trial(surro_context *ctx, surro_pool *pool, const regression *problem,
                       const truncation *sets, size_t set_count, bool whole_path, trial *result);

#endif
