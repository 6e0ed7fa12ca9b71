/* The slots of a model that is written in Lua. Its function takes the slot's name after the
 * options.
 */
#include "methods.h"

/* A surrogate's state: a Lua value, which the registry keeps until the surrogate's pool ends. */
typedef struct kept_value {
    lua_State *L;
    int reference;
} kept_value;

static void release_value(void *data)
{
    const kept_value *kept = data;
    if (lua_checkstack(kept->L, 1)) luaL_unref(kept->L, LUA_REGISTRYINDEX, kept->reference);
}

static void keep_result(lua_State *L, surro_surrogate *surrogate)
{
    surro_pool *pool = surrogate->base.pool;
    kept_value *kept = surrogate->base.state = SURRO_NEW(pool, kept_value, 1);
    check_pool(L, pool);
    lua_settop(L, 2);
    *kept = (kept_value){L, luaL_ref(L, LUA_REGISTRYINDEX)};
    surro_pool_own(pool, kept, release_value);
    check_pool(L, pool);
}

static void push_slot(lua_State *L, const char *slot, const surro_surrogate *surrogate)
{
    lua_pushstring(L, slot);
    lua_rawgeti(L, LUA_REGISTRYINDEX, ((const kept_value *)surrogate->base.state)->reference);
}

/* (options, "fit", x, y, inputs' specs) -> the state */
static void exchange_fit(lua_State *L, void *data)
{
    const surro_runs *runs = ((const surro_surrogate *)data)->runs;
    lua_pushliteral(L, "fit");
    push_points(L, &runs->x, runs->inputs);
    push_matrix_copy(L, &runs->y);
    push_input_specs(L, runs->inputs);
    call_function(L);
    keep_result(L, data);
}

static surro_status fit(surro_context *ctx, surro_surrogate *surrogate)
{
    return call_lua(ctx, &surrogate->base, exchange_fit, surrogate);
}

typedef struct prediction {
    const surro_surrogate *surrogate;
    const surro_matrix *x, *mean, *variance;
} prediction;

/* (options, "predict", state, x, whether variances are wanted) -> the means and the variances */
static void exchange_prediction(lua_State *L, void *data)
{
    const prediction *job = data;
    push_slot(L, "predict", job->surrogate);
    push_points(L, job->x, job->surrogate->runs->inputs);
    lua_pushboolean(L, job->variance != NULL);
    call_function(L);
    take_numbers(L, 2, job->mean);
    if (job->variance) take_numbers(L, 3, job->variance);
}

static surro_status predict_variance(surro_context *ctx, const surro_surrogate *surrogate,
                                     const surro_matrix *x, const surro_matrix *mean,
                                     const surro_matrix *variance)
{
    return call_lua(ctx, &surrogate->base, exchange_prediction,
                    &(prediction){surrogate, x, mean, variance});
}

static surro_status predict(surro_context *ctx, const surro_surrogate *surrogate,
                            const surro_matrix *x, const surro_matrix *mean)
{
    return predict_variance(ctx, surrogate, x, mean, NULL);
}

/* (options, "save", state) -> plain data */
static void exchange_save(lua_State *L, void *data)
{
    const block *job = data;
    surro_value *state = (surro_value *)job->given;
    push_slot(L, "save", job->object);
    call_function(L);
    surro_put(state, "value", to_value(L, 2, surro_pool_of(state)));
}

static surro_status save(surro_context *ctx, const surro_surrogate *surrogate, surro_value *state)
{
    return call_lua(ctx, &surrogate->base, exchange_save, &(block){surrogate, state});
}

/* (options, "load", plain data) -> the state */
static void exchange_load(lua_State *L, void *data)
{
    const block *job = data;
    lua_pushliteral(L, "load");
    push_value(L, surro_get(job->given, "value"));
    call_function(L);
    keep_result(L, (surro_surrogate *)job->object);
}

static surro_status load(surro_context *ctx, surro_surrogate *surrogate, const surro_value *state)
{
    return call_lua(ctx, &surrogate->base, exchange_load, &(block){surrogate, state});
}

const surro_model_table lua_model_tables[2] = {
    {sizeof(surro_model_table), false, fit, predict, save, load},
    {sizeof(surro_model_table), false, fit, predict, save, load,
     .predict_variance = predict_variance}};
