#ifndef SOBOL_OPTIMAL_SEARCH_H
#define SOBOL_OPTIMAL_SEARCH_H

#include "../index_variance.h"

typedef struct search {
    /* The candidates, then the points of the existing design that the model was not fitted to. */
    surro_matrix unit;
    size_t candidate_count;
    bool *is_open; /* for each of those, whether it is a candidate that repeats no point */
    index_variance index_variance;
    size_t *picks, pick_count;
} search;

/* start.c: all but the picks, in the design's pool, with room for `changes` more to the stage. */
surro_status start_search(surro_context *ctx, surro_design *design, size_t n, size_t changes,
                          search *job);

/* candidates.c: sets the first three fields. `model` may be NULL. */
surro_status list_sites(surro_context *ctx, surro_design *design, const surro_model *model,
                        size_t n, search *job);

#endif
