/* A memo lets the inner models of one fit share a step that they have in common, such as a
 * selection of terms. It comes to them, and to their folds, with their runs. */
#ifndef SURRO_PLUGIN_MEMO_H
#define SURRO_PLUGIN_MEMO_H

#include <surro/plugin/runs.h>
#include <surro/value.h>

/* For the runs that are given to surro_inner_fit; check with surro_allocated. */
surro_memo *surro_memo_new(surro_pool *pool);

/* What was remembered for runs with these very numbers, or NULL; it lives as long as the memo. The
 * key must name the step and all else that its result depends on, so that it makes no difference
 * which thread comes first. */
const surro_value *surro_recall(const surro_runs *runs, const char *key);
/* Keeps a copy, if the runs have a memo. */
surro_status surro_remember(surro_context *ctx, const surro_runs *runs, const char *key,
                            const surro_value *result);

#endif
