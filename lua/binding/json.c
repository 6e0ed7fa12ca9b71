/* Users' JSON as Lua data. The core's values would lose its nulls and its whole numbers. */
#include "binding.h"

#include <jansson.h>
#include <math.h>

static void release_json(void *json)
{
    json_decref(json);
}

/* jansson limits the depth. A null is absent from an object, and NaN in an array. */
static void push_json(lua_State *L, json_t *json)
{
    luaL_checkstack(L, 3, "the JSON nests too deep");
    if (json_is_integer(json)) lua_pushinteger(L, json_integer_value(json));
    else if (json_is_real(json)) lua_pushnumber(L, json_real_value(json));
    else if (json_is_string(json)) lua_pushstring(L, json_string_value(json));
    else if (json_is_boolean(json)) lua_pushboolean(L, json_is_true(json));
    else if (json_is_null(json)) lua_pushnumber(L, NAN);
    else lua_newtable(L);
    for (size_t i = 0; i < json_array_size(json); i++) {
        push_json(L, json_array_get(json, i));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        if (json_is_null(json_object_iter_value(at))) continue;
        push_json(L, json_object_iter_value(at));
        lua_setfield(L, -2, json_object_iter_key(at));
    }
}

/* decode_json(text, what to call it) */
static int decode_json(lua_State *L)
{
    size_t length = 0;
    const char *text = luaL_checklstring(L, 1, &length), *name = luaL_checkstring(L, 2);
    surro_pool *scratch = push_scratch(L);
    json_error_t error;
    json_t *json = json_loadb(text, length, JSON_DECODE_ANY | JSON_REJECT_DUPLICATES, &error);
    surro_pool_own(scratch, json, release_json);
    check_pool(L, scratch);
    if (!json) fail(L, "%s: line %d, column %d: %s", name, error.line, error.column, error.text);
    push_json(L, json);
    return 1;
}

const luaL_Reg json_functions[] = {{"decode_json", decode_json}, {NULL, NULL}};
