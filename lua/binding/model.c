/* Fitting a model and asking it. */
#include "binding.h"

/* add_note(model, code, text): for a model that was just fitted, and that nothing else has seen. */
static int add_note(lua_State *L)
{
    const surro_model *model = check_model(L, 1);
    const char *code = check_text(L, 2), *text = check_text(L, 3);
    surro_pool *pool = surro_pool_of(surro_model_notes(model));
    surro_append((surro_value *)surro_model_note_codes(model), surro_new_text(pool, code));
    surro_append((surro_value *)surro_model_notes(model), surro_new_text(pool, text));
    check_pool(L, pool);
    return 0;
}

/* fit(x, y, spec, inputs, failed, lines, groups, units): the last four may be nil */
static int fit(lua_State *L)
{
    lua_settop(L, 8);
    const surro_matrix *x = check_matrix(L, 1), *y = check_matrix(L, 2);
    const surro_inputs *inputs = check_inputs(L, 4);
    surro_pool *scratch = push_scratch(L);
    const surro_value *spec = to_value(L, 3, scratch);
    const double *given_lines = optional_column(L, 6, x->rows, "lines");
    size_t *lines = given_lines ? SURRO_NEW(scratch, size_t, x->rows) : NULL;
    check_pool(L, scratch);
    for (size_t i = 0; lines && i < x->rows; i++) lines[i] = (size_t)given_lines[i];
    const surro_run_record record = {
        sizeof record, lua_isnil(L, 5) ? (surro_matrix){0} : *check_matrix(L, 5), lines,
        optional_column(L, 7, x->rows, "groups"), to_value(L, 8, scratch)};
    box *held = push_box(L, MODEL_TYPE);
    const surro_model *model = NULL;
    check(L, surro_fit_recorded(context_of(L), &held->pool, spec, inputs, x, y, &record, &model));
    seal_box(L, held, model);
    return 1;
}

/* about(model, field); `inputs` gives their specs */
static int about(lua_State *L)
{
    enum { INPUTS, OUTPUTS, X, Y, SPEC, NOTES, STOCHASTIC, FAILED, NOTE_CODES, UNITS };
    static const char *const fields[] = {"inputs",     "outputs", "x",          "y",
                                         "spec",       "notes",   "stochastic", "failed",
                                         "note_codes", "units",   NULL};
    const surro_model *model = check_model(L, 1);
    const surro_matrix *y = surro_model_y(model);
    const int field = luaL_checkoption(L, 2, NULL, fields);
    surro_pool *scratch = push_scratch(L);
    if (field == INPUTS) push_value(L, surro_inputs_specs(scratch, surro_model_inputs(model)));
    if (field == OUTPUTS) push_names(L, y->names, y->columns);
    if (field == X || field == Y) push_matrix_copy(L, field == X ? surro_model_x(model) : y);
    if (field == SPEC) push_value(L, surro_model_spec(model));
    if (field == NOTES) push_value(L, surro_model_notes(model));
    if (field == NOTE_CODES) push_value(L, surro_model_note_codes(model));
    if (field == UNITS) push_value(L, surro_model_units(model));
    if (field == FAILED) push_matrix_copy(L, surro_model_failed(model));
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

/* A further result whose numbers are in the box at `owner`, which it keeps alive. */
static void push_borrowed(lua_State *L, int owner, surro_matrix m)
{
    box *held = push_box(L, MATRIX_TYPE);
    lua_pushvalue(L, owner);
    lua_setiuservalue(L, -2, 1);
    seal_matrix(L, held, m);
}

/* predict(model, output or nil, x, true or a level or nil, noise or nil)
 * -> means [, variances or lower and upper bounds] */
static int predict(lua_State *L)
{
    lua_settop(L, 5);
    surro_context *ctx = context_of(L);
    const surro_model *model = check_model(L, 1);
    const size_t output = lua_isnil(L, 2) ? SURRO_ALL_OUTPUTS : check_output(L, model);
    const surro_matrix *x = check_matrix(L, 3);
    const int extras = lua_type(L, 4) == LUA_TNUMBER ? 2 : lua_toboolean(L, 4);
    const surro_noise noise = lua_isnil(L, 5)       ? SURRO_NOISE_AS_MODELLED
                              : lua_toboolean(L, 5) ? SURRO_WITH_NOISE
                                                    : SURRO_WITHOUT_NOISE;
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix mean, more[2];
    check(L, extras == 2 ? surro_predict_interval(ctx, &held->pool, model, output, x,
                                                  lua_tonumber(L, 4), noise, &mean, more, more + 1)
                         : surro_predict_variance(ctx, &held->pool, model, output, x, noise, &mean,
                                                  extras ? more : NULL));
    seal_matrix(L, held, mean);
    for (int i = 0; i < extras; i++) push_borrowed(L, 6, more[i]);
    return 1 + extras;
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
    {"is_stochastic", is_stochastic},
    {"mean_model", mean_model},
    {"path_statistics", path_statistics},
    {NULL, NULL},
};
