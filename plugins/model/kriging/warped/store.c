/* A file has each member's structure, maps and parameters. Loading conditions on the runs again. */
#include "warped.h"

#include <float.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

enum { MOST_MEMBERS = 100, MOST_STEPS = 100 };

typedef struct flag {
    const char *name;
    size_t offset;
} flag;

static const flag flags[] = {
    {"weights", offsetof(structure, has_weights)},
    {"additive", offsetof(structure, has_additive)},
    {"linear", offsetof(structure, has_linear)},
    {"amplitude", offsetof(structure, has_amplitude)},
    {"maps_inputs", offsetof(structure, maps_inputs)},
    {"maps_output", offsetof(structure, maps_output)},
    {"prefers_logs", offsetof(structure, prefers_logs)},
};
enum { FLAGS = sizeof flags / sizeof *flags };

static bool *flag_of(structure *shape, size_t f)
{
    return (bool *)((char *)shape + flags[f].offset);
}

static void save_member(const tuned *fit, surro_value *saved)
{
    surro_pool *pool = surro_pool_of(saved);
    structure shape = fit->theta.shape;
    surro_put_text(saved, "kernel", "%s", name_of(shape.profile));
    surro_put_number(saved, "directions", (double)shape.directions);
    surro_put_number(saved, "steps", (double)shape.steps);
    for (size_t f = 0; f < FLAGS; f++)
        surro_put(saved, flags[f].name, surro_new_boolean(pool, *flag_of(&shape, f)));
    surro_put_number(saved, "weight", fit->weight);
    surro_put_number(saved, "variance", fit->variance);
    surro_put_number(saved, "freedom", fmax(fit->freedom, 0));
    surro_put_number(saved, "loo", fit->loo);
    surro_put_numbers(saved, "parameters", fit->theta.values, count_parameters(&fit->theta));
    surro_value *maps = surro_put_list(saved, "maps");
    for (size_t k = 0; k <= fit->theta.features; k++) {
        double numbers[MAP_NUMBERS];
        map_to_numbers(&fit->maps[k], numbers);
        surro_append(maps, surro_new_numbers(pool, numbers, MAP_NUMBERS));
    }
}

surro_status warped_save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    const warped *model = surrogate->base.state;
    surro_value *members = surro_put_list(state, "members");
    for (size_t m = 0; m < model->count; m++) {
        surro_value *saved = surro_new_map(surro_pool_of(state));
        SURRO_TRY(surro_allocated(ctx, surro_pool_of(state)));
        save_member(&model->fits[m], saved);
        surro_append(members, saved);
    }
    return SURRO_OK;
}

static surro_status load_structure(surro_context *ctx, const surro_value *saved, structure *shape)
{
    double directions = 0, steps = 0;
    SURRO_TRY(surro_read_number(ctx, saved, "directions", 0, MOST_DIRECTIONS, &directions));
    SURRO_TRY(surro_read_number(ctx, saved, "steps", 0, MOST_STEPS, &steps));
    *shape = (structure){profile_named(surro_text(surro_get(saved, "kernel"))), (size_t)directions,
                         (size_t)steps};
    for (size_t f = 0; f < FLAGS; f++)
        *flag_of(shape, f) = surro_boolean(surro_get(saved, flags[f].name));
    return shape->profile < PROFILES ? SURRO_OK
                                     : SURRO_FAIL(ctx, SURRO_INVALID, "'kernel' is not valid");
}

static surro_status load_maps(surro_context *ctx, surro_pool *pool, const surro_value *list,
                              size_t d, const power_map **loaded)
{
    bool fine = surro_count(list) > d && surro_count(list) <= d + MOST_STEPS + 1;
    power_map *maps = SURRO_NEW(pool, power_map, surro_count(list));
    SURRO_TRY(surro_allocated(ctx, pool));
    for (size_t k = 0; fine && k < surro_count(list); k++) {
        const surro_value *item = surro_item(list, k);
        fine = surro_numbers(item) && surro_count(item) == MAP_NUMBERS &&
               map_from_numbers(surro_numbers(item), d, &maps[k]);
    }
    *loaded = maps;
    return fine ? SURRO_OK : SURRO_FAIL(ctx, SURRO_INVALID, "'maps' is not valid");
}

static surro_status load_member(surro_context *ctx, const surro_surrogate *surrogate,
                                const kriging_points *points, const surro_value *saved, tuned *fit)
{
    surro_pool *pool = surrogate->base.pool;
    const surro_value *maps = surro_get(saved, "maps");
    const double *values = NULL;
    structure shape;
    SURRO_TRY(load_structure(ctx, saved, &shape));
    set_noise(surrogate, points, &shape);
    SURRO_TRY(load_maps(ctx, pool, maps, points->x.columns, &fit->maps));
    SURRO_TRY(parameters_new(ctx, pool, &shape, fit->maps, surro_count(maps) - 1, &fit->theta));
    SURRO_TRY(surro_read_numbers(ctx, saved, "parameters", count_parameters(&fit->theta), &values));
    memcpy(fit->theta.values, values, count_parameters(&fit->theta) * sizeof *values);
    SURRO_TRY(surro_read_number(ctx, saved, "weight", 0, 1, &fit->weight));
    SURRO_TRY(surro_read_number(ctx, saved, "freedom", 0, DBL_MAX, &fit->freedom));
    SURRO_TRY(surro_read_number(ctx, saved, "loo", 0, DBL_MAX, &fit->loo));
    return surro_read_number(ctx, saved, "variance", 0, DBL_MAX, &fit->variance);
}

surro_status warped_load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    const surro_value *members = surro_get(state, "members");
    warped *model = NULL;
    SURRO_TRY(start_warped(ctx, surrogate, &model));
    model->count = surro_count(members);
    if (model->count == 0 || model->count > MOST_MEMBERS)
        return SURRO_FAIL(ctx, SURRO_INVALID, "'members' is not valid");
    model->fits = SURRO_NEW(surrogate->base.pool, tuned, model->count);
    SURRO_TRY(surro_allocated(ctx, surrogate->base.pool));
    for (size_t m = 0; m < model->count; m++)
        SURRO_TRY_AT(
            ctx,
            load_member(ctx, surrogate, &model->points, surro_item(members, m), &model->fits[m]),
            "member %zu", m + 1);
    return condition_members(ctx, surrogate, model);
}
