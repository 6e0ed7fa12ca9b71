/* Inputs, designs and metrics: what a study needs besides its model. */
#include "binding.h"

static int new_inputs(lua_State *L)
{
    lua_settop(L, 1);
    const surro_value *specs = to_value(L, 1, push_scratch(L));
    box *held = push_box(L, INPUTS_TYPE);
    const surro_inputs *inputs = NULL;
    check(L, surro_inputs_new(context_of(L), &held->pool, specs, &inputs));
    seal_box(L, held, inputs);
    return 1;
}

void push_law(lua_State *L, const surro_distribution *law)
{
    lua_newtable(L);
    set_number(L, "lower", law->lower);
    set_number(L, "upper", law->upper);
    set_number(L, "mean", law->mean);
    set_number(L, "sd", law->sd);
    push_value(L, law->base.options);
    lua_setfield(L, -2, "spec");
}

/* laws(inputs) -> for each input, its name, spec, support and moments */
static int laws(lua_State *L)
{
    const surro_inputs *inputs = check_inputs(L, 1);
    lua_newtable(L);
    for (size_t k = 0; k < inputs->count; k++) {
        push_law(L, inputs->laws[k]);
        set_text(L, "name", inputs->names[k]);
        lua_rawseti(L, -2, (lua_Integer)k + 1);
    }
    return 1;
}

surro_matrix check_points(lua_State *L, int index, const surro_inputs *inputs, surro_pool *pool)
{
    const surro_matrix *x = check_matrix(L, index);
    size_t *columns = SURRO_NEW(pool, size_t, inputs->count);
    check_pool(L, pool);
    check(L, surro_match_columns(context_of(L), inputs, x, columns));
    const surro_matrix points = surro_matrix_pick(pool, x, NULL, x->rows, columns, inputs->count);
    check_pool(L, pool);
    check(L, surro_require_finite(context_of(L), &points, "the points"));
    return points;
}

/* map_points(inputs, points, "pdf" | "cdf" | "quantile") -> a column an input */
static int map_points(lua_State *L)
{
    static const char *const names[] = {"pdf", "cdf", "quantile", NULL};
    static surro_distribution_map *const maps[] = {surro_pdf, surro_cdf, surro_quantile};
    const surro_inputs *inputs = check_inputs(L, 1);
    surro_distribution_map *map = maps[luaL_checkoption(L, 3, NULL, names)];
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix m = check_points(L, 2, inputs, &held->pool);
    for (size_t k = 0; k < m.columns; k++) {
        double *values = surro_column(&m, k);
        for (size_t i = 0; map == surro_quantile && i < m.rows; i++)
            if (values[i] < 0 || values[i] > 1)
                fail(L, "row %I: %f is not a probability", (lua_Integer)i + 1, values[i]);
        map(inputs->laws[k], m.rows, values, values);
    }
    check(L, SURRO_OK); /* for a distribution in Lua */
    seal_matrix(L, held, m);
    return 1;
}

/* design(inputs, spec, existing, model) */
static int design(lua_State *L)
{
    lua_settop(L, 4);
    const surro_inputs *inputs = check_inputs(L, 1);
    const surro_matrix *existing = lua_isnil(L, 3) ? NULL : check_matrix(L, 3);
    const surro_model *model = lua_isnil(L, 4) ? NULL : check_model(L, 4);
    surro_pool *scratch = push_scratch(L);
    const surro_value *spec = to_value(L, 2, scratch);
    if (model && surro_is_stochastic(model)) /* a new point serves all the seeds at once */
        check(L, surro_mean_model(context_of(L), scratch, model, &model));
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix points;
    lua_getfield(L, LUA_REGISTRYINDEX, DESIGN_MODEL_KEY);
    lua_pushvalue(L, 4);
    lua_setfield(L, LUA_REGISTRYINDEX, DESIGN_MODEL_KEY);
    const surro_status status =
        surro_make_design(context_of(L), &held->pool, spec, inputs, existing, model, &points);
    lua_setfield(L, LUA_REGISTRYINDEX, DESIGN_MODEL_KEY);
    check(L, status);
    seal_matrix(L, held, points);
    return 1;
}

/* compare(spec, truth, other) -> an array with a number a column */
static int compare(lua_State *L)
{
    const surro_matrix *truth = check_matrix(L, 2), *other = check_matrix(L, 3);
    surro_pool *scratch = push_scratch(L);
    double *results = surro_doubles(scratch, truth->columns, 1);
    check_pool(L, scratch);
    check(L, surro_compare(context_of(L), to_value(L, 1, scratch), truth, other, results));
    push_numbers(L, results, truth->columns);
    return 1;
}

const luaL_Reg study_functions[] = {
    {"inputs", new_inputs}, {"laws", laws},       {"map_points", map_points},
    {"design", design},     {"compare", compare}, {NULL, NULL},
};
