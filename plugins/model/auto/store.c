/* The members are saved whole; of the other candidates, only their line in the ranking. */
#include "auto.h"

#include <float.h>
#include <string.h>

surro_status blend_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    const blend *model = surrogate->base.state;
    surro_pool *pool = surro_pool_of(state);
    surro_put(state, "ranking", model->ranking);
    surro_put_number(state, "variance_scale", model->variance_scale);
    surro_put_numbers(state, "residuals", model->residuals, surrogate->runs->y.rows);
    surro_value *members = surro_put_list(state, "members");
    for (const member *part = model->members; part < model->members + model->count; part++) {
        surro_value *saved = surro_new_map(pool);
        surro_put_number(saved, "weight", part->weight);
        surro_put_number(saved, "noise", part->noise);
        surro_append(members, saved);
        SURRO_TRY(surro_allocated(ctx, pool));
        SURRO_TRY(surro_inner_save(ctx, part->model, saved));
    }
    return SURRO_OK;
}

static surro_status load_member(surro_context *ctx, const surro_surrogate *surrogate,
                                const surro_value *saved, member *part)
{
    SURRO_TRY(surro_read_number(ctx, saved, "weight", 0, 1, &part->weight));
    SURRO_TRY(surro_read_number(ctx, saved, "noise", 0, DBL_MAX, &part->noise));
    return surro_inner_load(ctx, surrogate->base.pool, saved, surrogate->runs, &part->model);
}

static bool is_ranking(const surro_value *ranking)
{
    for (size_t i = 0; i < surro_count(ranking); i++) {
        const surro_value *line = surro_item(ranking, i), *error = surro_get(line, "rel_mse");
        if (!surro_text(surro_get(line, "model")) || !(surro_get_number(line, "weight") >= 0) ||
            (error && !(surro_number(error) >= 0)) ||
            (surro_get(line, "remark") && !surro_text(surro_get(line, "remark"))))
            return false;
    }
    return surro_type_of(ranking) == SURRO_LIST;
}

/* The first files had only the remark, which then began with the status in words. */
static const surro_value *with_statuses(surro_pool *pool, const surro_value *saved)
{
    static const char *const statuses[] = {"failed", "left_out", "not_needed", "ruled_out"};
    surro_value *ranking = surro_new_list(pool);
    for (size_t i = 0; i < surro_count(saved); i++) {
        surro_value *line = surro_value_copy(pool, surro_item(saved, i));
        const char *remark =
            surro_get(line, "status") ? NULL : surro_text(surro_get(line, "remark"));
        for (size_t s = 0; remark && s < sizeof statuses / sizeof *statuses; s++)
            if (strncmp(remark, statuses[s], 3) == 0)
                surro_put_text(line, "status", "%s", statuses[s]);
        surro_append(ranking, line);
    }
    return ranking;
}

surro_status blend_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *members = surro_get(state, "members");
    blend model = {.members = SURRO_NEW(pool, member, surro_count(members)),
                   .count = surro_count(members),
                   .ranking = surro_get(state, "ranking")};
    SURRO_TRY(surro_allocated(ctx, pool));
    if (model.count == 0 || !is_ranking(model.ranking))
        return SURRO_FAIL(ctx, SURRO_INVALID, "'members' or 'ranking' is not valid");
    model.ranking = with_statuses(pool, model.ranking);
    SURRO_TRY(surro_read_number(ctx, state, "variance_scale", 0, DBL_MAX, &model.variance_scale));
    if (surro_get(state, "residuals"))
        SURRO_TRY(
            surro_read_numbers(ctx, state, "residuals", surrogate->runs->y.rows, &model.residuals));
    for (size_t m = 0; m < model.count; m++)
        SURRO_TRY_AT(ctx, load_member(ctx, surrogate, surro_item(members, m), &model.members[m]),
                     "member %zu", m + 1);
    surrogate->base.state = surro_duplicate(pool, &model, 1, sizeof model);
    return surro_allocated(ctx, pool);
}
