/* A model's indices, moments and tails. */
#include "binding.h"

/* The first argument; unless the one at `with_error` is true, as if it were exact. */
static const surro_model *analysed_model(lua_State *L, surro_pool *pool, int with_error)
{
    const surro_model *model = check_model(L, 1);
    if (!lua_toboolean(L, with_error)) model = surro_taken_as_exact(pool, model);
    check_pool(L, pool);
    return model;
}

/* As an array of { value, low, high }. */
static void set_estimates(lua_State *L, const char *key, const surro_estimate *estimates,
                          size_t count)
{
    if (!estimates) return;
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        push_estimate(L, estimates[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    lua_setfield(L, -2, key);
}

static void push_indices(lua_State *L, const surro_indices *indices, size_t d, size_t groups)
{
    lua_newtable(L);
    set_text(L, "method", indices->method);
    set_number(L, "mean", indices->mean);
    set_number(L, "variance", indices->variance);
    lua_pushboolean(L, indices->has_intervals);
    lua_setfield(L, -2, "has_intervals");
    set_estimates(L, "moments",
                  (const surro_estimate[]){indices->mean_estimate, indices->sd_estimate}, 2);
    set_estimates(L, "first", indices->first, d);
    set_estimates(L, "total", indices->total, d);
    set_estimates(L, "second", indices->second, d * d);
    set_estimates(L, "group_closed", indices->group_closed, groups);
    set_estimates(L, "group_total", indices->group_total, groups);
}

/* analyse(model, output, spec, order, groups, with_model_error) */
static int analyse(lua_State *L)
{
    lua_settop(L, 6);
    surro_pool *scratch = push_scratch(L);
    const surro_model *model = analysed_model(L, scratch, 6);
    const size_t output = check_output(L, model);
    const int order = (int)luaL_checkinteger(L, 4);
    const surro_matrix *groups = lua_isnil(L, 5) ? NULL : check_matrix(L, 5);
    const surro_indices *indices = NULL;
    check(L, surro_analyse(context_of(L), scratch, to_value(L, 3, scratch), model, output, order,
                           groups, &indices));
    push_indices(L, indices, surro_model_inputs(model)->count, groups ? groups->columns : 0);
    return 1;
}

/* probability(model, output, spec, with_model_error, threshold, below) -> { value, low, high } */
static int probability(lua_State *L)
{
    lua_settop(L, 6);
    surro_pool *scratch = push_scratch(L);
    const surro_model *model = analysed_model(L, scratch, 4);
    const size_t output = check_output(L, model);
    surro_estimate found;
    check(L, surro_probability(context_of(L), to_value(L, 3, scratch), model, output,
                               luaL_checknumber(L, 5), lua_toboolean(L, 6), &found));
    push_estimate(L, found);
    return 1;
}

/* quantiles(model, output, spec, with_model_error, a column of probabilities) -> { estimates } */
static int quantiles(lua_State *L)
{
    lua_settop(L, 5);
    surro_pool *scratch = push_scratch(L);
    const surro_model *model = analysed_model(L, scratch, 4);
    const size_t output = check_output(L, model);
    const surro_matrix *levels = check_matrix(L, 5);
    surro_estimate *found = SURRO_NEW(scratch, surro_estimate, levels->rows);
    check_pool(L, scratch);
    check(L, surro_quantiles(context_of(L), to_value(L, 3, scratch), model, output, levels->values,
                             levels->rows, found));
    lua_newtable(L);
    set_estimates(L, "estimates", found, levels->rows);
    return 1;
}

const luaL_Reg analysis_functions[] = {
    {"analyse", analyse},
    {"probability", probability},
    {"quantiles", quantiles},
    {NULL, NULL},
};
