#include "cache.h"

#include <surro/plugin/memo.h>

static surro_status name_trial(surro_context *ctx, surro_pool *pool, const regression *problem,
                               const truncation *sets, size_t count, bool whole_path,
                               const char **key)
{
    surro_value *facts = surro_new_map(pool), *list = surro_put_list(facts, "chaos trial");
    for (const truncation *set = sets; set < sets + count; set++) {
        const char *text = surro_format(pool, "%zu %a %zu", set->degree, set->q, set->interactions);
        if (text) surro_append(list, surro_new_text(pool, text));
    }
    surro_put(facts, "selector", problem->selector->base.options);
    surro_put(facts, "basis", problem->basis_spec);
    surro_put_text(facts, "degree, limit, whole path", "%zu %a %d",
                   problem->guard.amplification.rows - 1, problem->guard.limit, whole_path);
    SURRO_TRY(surro_allocated(ctx, pool));
    return surro_to_json(ctx, pool, facts, key);
}

static surro_status remember_trial(surro_context *ctx, const surro_runs *runs, const char *key,
                                   const trial *result)
{
    SURRO_SCRATCH(scratch);
    surro_value *saved = surro_new_map(scratch);
    terms_save(&result->terms, saved, "terms");
    surro_put_number(saved, "kept", (double)result->kept);
    surro_put_number(saved, "score", result->score);
    surro_put_number(saved, "error", result->error);
    SURRO_TRY(surro_allocated(ctx, scratch));
    return surro_remember(ctx, runs, key, saved);
}

surro_status cached_trial(surro_context *ctx, surro_pool *pool, const regression *problem,
                          const truncation *sets, size_t count, bool whole_path, trial *result)
{
    const surro_runs *runs = problem->runs;
    if (!runs->memo) return run_trial(ctx, pool, problem, sets, count, whole_path, result);
    SURRO_SCRATCH(scratch);
    const char *key = NULL;
    SURRO_TRY(name_trial(ctx, scratch, problem, sets, count, whole_path, &key));
    const surro_value *saved = surro_recall(runs, key);
    if (!saved) {
        SURRO_TRY(run_trial(ctx, pool, problem, sets, count, whole_path, result));
        return remember_trial(ctx, runs, key, result);
    }
    *result = (trial){.kept = surro_get_size(saved, "kept", 0),
                      .score = surro_get_number(saved, "score"),
                      .error = surro_get_number(saved, "error")};
    return terms_load(ctx, pool, saved, "terms", runs->inputs->count, &result->terms);
}
