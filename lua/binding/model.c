/* Fitting a model and asking it. */
#include "binding.h"

/* add_note(model, text): for a model that was just fitted, and that nothing else has seen. */
static int add_note(lua_State *L)
{
    surro_value *notes = (surro_value *)surro_model_notes(check_model(L, 1));
    surro_append(notes, surro_new_text(surro_pool_of(notes), check_text(L, 2)));
    check_pool(L, surro_pool_of(notes));
    return 0;
}

/* fit(x, y, spec, inputs) */
static int fit(lua_State *L)
{
    const surro_matrix *x = check_matrix(L, 1), *y = check_matrix(L, 2);
    const surro_inputs *inputs = check_inputs(L, 4);
    const surro_value *spec = to_value(L, 3, push_scratch(L));
    box *held = push_box(L, MODEL_TYPE);
    const surro_model *model = NULL;
    check(L, surro_fit(context_of(L), &held->pool, spec, inputs, x, y, &model));
    seal_box(L, held, model);
    return 1;
}

/* about(model, field); `inputs` gives their specs */
static int about(lua_State *L)
{
    enum { INPUTS, OUTPUTS, X, Y, SPEC, NOTES, STOCHASTIC };
    static const char *const fields[] = {"inputs", "outputs", "x",          "y",
                                         "spec",   "notes",   "stochastic", NULL};
    const surro_model *model = check_model(L, 1);
    const surro_matrix *y = surro_model_y(model);
    const int field = luaL_checkoption(L, 2, NULL, fields);
    surro_pool *scratch = push_scratch(L);
    if (field == INPUTS) push_value(L, surro_inputs_specs(scratch, surro_model_inputs(model)));
    if (field == OUTPUTS) push_names(L, y->names, y->columns);
    if (field == X || field == Y) push_matrix_copy(L, field == X ? surro_model_x(model) : y);
    if (field == SPEC) push_value(L, surro_model_spec(model));
    if (field == NOTES) push_value(L, surro_model_notes(model));
    if (field == STOCHASTIC) lua_pushboolean(L, surro_is_stochastic(model));
    check_pool(L, scratch);
    return 1;
}

/* is_stochastic(spec): whether a model of that method will be */
static int is_stochastic(lua_State *L)
{
    lua_settop(L, 1);
    surro_pool *scratch = push_scratch(L);
    surro_instance spec;
    check(L, surro_resolve(context_of(L), scratch, SURRO_MODEL, to_value(L, 1, scratch), &spec));
    lua_pushboolean(L, spec.method->model->joint && spec.method->model->mean_model);
    return 1;
}

static int has_variances(lua_State *L)
{
    lua_pushboolean(L, surro_has_variances(check_model(L, 1)));
    return 1;
}

/* mean_model(model): it borrows from the model, which the caller must keep alive. */
static int mean_model(lua_State *L)
{
    const surro_model *model = check_model(L, 1), *mean = NULL;
    box *held = push_box(L, MODEL_TYPE);
    check(L, surro_mean_model(context_of(L), &held->pool, model, &mean));
    seal_box(L, held, mean);
    return 1;
}

/* path_statistics(model, x, a column of probabilities) */
static int path_statistics(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const surro_matrix *x = check_matrix(L, 2), *levels = check_matrix(L, 3);
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix result;
    check(L, surro_path_statistics(context_of(L), &held->pool, model, x, levels->values,
                                   levels->rows * levels->columns, &result));
    seal_matrix(L, held, result);
    return 1;
}

/* The output is the second argument of each function below: a position or a name. */
size_t check_output(lua_State *L, const surro_model *model)
{
    const surro_matrix *y = surro_model_y(model);
    if (lua_type(L, 2) != LUA_TSTRING) return check_position(L, 2, y->columns, "output");
    size_t output = 0;
    check(L, surro_find_name(context_of(L), "output", check_text(L, 2), y->names, y->columns,
                             &output));
    return output;
}

static int describe(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const surro_value *description = NULL;
    check(L, surro_describe(context_of(L), push_scratch(L), model, output, &description));
    push_value(L, description);
    return 1;
}

/* predict(model, output or nil, x, with_variance) -> means [, variances] */
static int predict(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = lua_isnil(L, 2) ? SURRO_ALL_OUTPUTS : check_output(L, model);
    const surro_matrix *x = check_matrix(L, 3);
    const bool with_variance = lua_toboolean(L, 4);
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix mean, variance;
    check(L, surro_predict(context_of(L), &held->pool, model, output, x, &mean,
                           with_variance ? &variance : NULL));
    seal_matrix(L, held, mean);
    if (!with_variance) return 1;
    /* Its numbers are in the first box, which it keeps alive. */
    box *second = push_box(L, MATRIX_TYPE);
    lua_pushvalue(L, -2);
    lua_setiuservalue(L, -2, 1);
    seal_matrix(L, second, variance);
    return 2;
}

/* gradient(model, output, x) */
static int gradient(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const surro_matrix *x = check_matrix(L, 3);
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix slopes;
    check(L, surro_gradient(context_of(L), &held->pool, model, output, x, &slopes));
    seal_matrix(L, held, slopes);
    return 1;
}

/* covariance(model, output, a, b or nil) */
static int covariance(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const surro_matrix *a = check_matrix(L, 3);
    const surro_matrix *b = lua_isnoneornil(L, 4) ? NULL : check_matrix(L, 4);
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix result;
    check(L, surro_covariance(context_of(L), &held->pool, model, output, a, b, &result));
    seal_matrix(L, held, result);
    return 1;
}

/* sample(model, output, x, count, seed) */
static int sample(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model), count = (size_t)luaL_checkinteger(L, 4);
    const surro_matrix *x = check_matrix(L, 3);
    const uint64_t seed = (uint64_t)luaL_checkinteger(L, 5);
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix paths;
    check(L, surro_sample(context_of(L), &held->pool, model, output, x, count, seed, &paths));
    seal_matrix(L, held, paths);
    return 1;
}

static int loo(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    double error = 0;
    check(L, surro_loo(context_of(L), model, check_output(L, model), &error));
    lua_pushnumber(L, error);
    return 1;
}

/* validate(model, output, folds, seed) -> rel_mse, residuals */
static int validate(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model), n = surro_model_y(model)->rows;
    surro_validation validation = {(size_t)luaL_checkinteger(L, 3),
                                   (uint64_t)luaL_checkinteger(L, 4)};
    surro_pool *scratch = push_scratch(L);
    validation.residuals = surro_doubles(scratch, n, 1);
    check_pool(L, scratch);
    check(L, surro_validate(context_of(L), model, output, &validation));
    lua_pushnumber(L, validation.rel_mse);
    push_numbers(L, validation.residuals, n);
    return 2;
}

/* validate_paths(model, folds, seed) -> the residuals of all outputs, as a matrix */
static int validate_paths(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    surro_validation validation = {(size_t)luaL_checkinteger(L, 2),
                                   (uint64_t)luaL_checkinteger(L, 3)};
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix residuals = surro_matrix_copy(&held->pool, surro_model_y(model));
    check_pool(L, &held->pool);
    validation.residuals = residuals.values;
    check(L, surro_validate(context_of(L), model, SURRO_ALL_OUTPUTS, &validation));
    seal_matrix(L, held, residuals);
    return 1;
}

/* As an array of { value, low, high }. */
static void set_estimates(lua_State *L, const char *key, const surro_estimate *estimates,
                          size_t count)
{
    if (!estimates) return;
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        push_numbers(L, (const double[]){estimates[i].value, estimates[i].low, estimates[i].high},
                     3);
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
    set_estimates(L, "first", indices->first, d);
    set_estimates(L, "total", indices->total, d);
    set_estimates(L, "second", indices->second, d * d);
    set_estimates(L, "group_closed", indices->group_closed, groups);
    set_estimates(L, "group_total", indices->group_total, groups);
}

/* analyse(model, output, specs, order, groups): by the first of the specs that suits the model. */
static int analyse(lua_State *L)
{
    lua_settop(L, 5);
    const surro_model *model = check_model(L, 1);
    const size_t output = check_output(L, model);
    const int order = (int)luaL_checkinteger(L, 4);
    const surro_matrix *groups = lua_isnil(L, 5) ? NULL : check_matrix(L, 5);
    surro_pool *scratch = push_scratch(L);
    const surro_value *specs = to_value(L, 3, scratch);
    const surro_indices *indices = NULL;
    surro_status status = SURRO_UNSUPPORTED;
    for (size_t i = 0; status == SURRO_UNSUPPORTED && (i == 0 || i < surro_count(specs)); i++)
        status = surro_analyse(context_of(L), scratch, surro_item(specs, i), model, output, order,
                               groups, &indices);
    check(L, status);
    push_indices(L, indices, surro_model_inputs(model)->count, groups ? groups->columns : 0);
    return 1;
}

const luaL_Reg model_functions[] = {
    {"fit", fit},
    {"about", about},
    {"add_note", add_note},
    {"has_variances", has_variances},
    {"describe", describe},
    {"predict", predict},
    {"gradient", gradient},
    {"covariance", covariance},
    {"sample", sample},
    {"loo", loo},
    {"validate", validate},
    {"analyse", analyse},
    {"is_stochastic", is_stochastic},
    {"mean_model", mean_model},
    {"path_statistics", path_statistics},
    {"validate_paths", validate_paths},
    {NULL, NULL},
};
