/* Validating a model, and its warnings. */
#include "binding.h"

static size_t output_or_all(lua_State *L, const surro_model *model)
{
    return lua_isnoneornil(L, 2) ? SURRO_ALL_OUTPUTS : check_output(L, model);
}

/* validate(model, output or nil, folds, seed, groups) -> a matrix of residuals. `groups` is a
 * column of labels, false for near twins alone, or nil for the model's own. */
static int validate(lua_State *L)
{
    lua_settop(L, 5);
    const surro_model *model = check_model(L, 1);
    const surro_matrix *y = surro_model_y(model);
    const size_t output = output_or_all(L, model);
    const double *groups = optional_column(L, 5, y->rows, "groups");
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix residuals = output == SURRO_ALL_OUTPUTS
                                       ? surro_matrix_copy(&held->pool, y)
                                       : surro_matrix_new(&held->pool, y->rows, 1);
    surro_validation validation = {(size_t)luaL_checkinteger(L, 3),
                                   (uint64_t)luaL_checkinteger(L, 4), residuals.values};
    check_pool(L, &held->pool);
    check(L, lua_isnil(L, 5)
                 ? surro_validate(context_of(L), model, output, &validation)
                 : surro_validate_groups(context_of(L), model, output, groups, &validation));
    seal_matrix(L, held, residuals);
    return 1;
}

/* groups(model) -> a column of labels from 1, or nil */
static int groups(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const double *labels = NULL;
    box *held = push_box(L, MATRIX_TYPE);
    check(L, surro_model_groups(context_of(L), &held->pool, model, &labels));
    if (labels)
        seal_matrix(L, held, surro_matrix_view((double *)labels, surro_model_x(model)->rows, 1));
    else lua_pushnil(L);
    return 1;
}

/* folds(model, folds, seed) -> a column with the fold of each run */
static int folds(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const double *labels = NULL;
    const size_t count = (size_t)luaL_checkinteger(L, 2);
    const uint64_t seed = (uint64_t)luaL_checkinteger(L, 3);
    box *held = push_box(L, MATRIX_TYPE);
    check(L, surro_model_folds(context_of(L), &held->pool, model, count, seed, &labels));
    seal_matrix(L, held, surro_matrix_view((double *)labels, surro_model_x(model)->rows, 1));
    return 1;
}

/* q2_interval(y, residuals, groups or nil, is_cross_validated) -> { value, low, high } */
static int q2_interval(lua_State *L)
{
    const surro_matrix *y = check_matrix(L, 1), *residuals = check_matrix(L, 2);
    surro_estimate q2;
    check(L, surro_q2_interval(context_of(L), y, residuals,
                               optional_column(L, 3, y->rows, "groups"), lua_toboolean(L, 4), &q2));
    push_estimate(L, q2);
    return 1;
}

/* warnings(model, output or nil) */
static int warnings(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = output_or_all(L, model);
    const surro_value *found = NULL;
    check(L, surro_warnings(context_of(L), push_scratch(L), model, output, &found));
    push_value(L, found);
    return 1;
}

static int has_quick_warnings(lua_State *L)
{
    lua_pushboolean(L, surro_has_quick_warnings(check_model(L, 1)));
    return 1;
}

const luaL_Reg check_functions[] = {
    {"validate", validate}, {"groups", groups},
    {"folds", folds},       {"q2_interval", q2_interval},
    {"warnings", warnings}, {"has_quick_warnings", has_quick_warnings},
    {NULL, NULL},
};
