/* Where runs far outnumber candidates, the search sees a random part of them. The terms that it
 * misses are too weak to show there; one pass over all the runs finds them. */
#ifndef CHAOS_SCREEN_H
#define CHAOS_SCREEN_H

#include "trial.h"

/* The runs for a search of sets up to this size: `all` itself, unless a part saves much. */
surro_status runs_to_search(surro_context *ctx, surro_pool *pool, const surro_runs *all,
                            size_t most_candidates, const surro_runs **part);

/* Extends the terms that were selected for `problem`, to at most `most`, by the candidates that
 * explain more of what they leave of all the runs than chance would. */
surro_status add_weak_terms(surro_context *ctx, surro_pool *pool, const regression *problem,
                            const surro_runs *all, const surro_terms *candidates, size_t most,
                            surro_terms *terms);

#endif
