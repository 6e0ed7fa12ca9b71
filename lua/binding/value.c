/* Lua data to values and back. */
#include "binding.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The count ends tables that share their parts so often that they would never finish. */
enum { DEEPEST = 32, MOST_TABLES = 1000000 };

typedef struct conversion {
    surro_pool *pool;
    size_t tables;
} conversion;

static const surro_value *convert(lua_State *L, conversion *job, int depth);

static const surro_value *convert_array(lua_State *L, conversion *job, size_t count, int depth)
{
    bool all_numbers = count > 0;
    for (size_t i = 0; all_numbers && i < count; i++, lua_pop(L, 1))
        all_numbers = lua_rawgeti(L, -1, (lua_Integer)i + 1) == LUA_TNUMBER;
    double *numbers = surro_doubles(job->pool, all_numbers ? count : 0, 1);
    surro_value *list = surro_new_list(job->pool);
    check_pool(L, job->pool);
    for (size_t i = 0; i < count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, -1, (lua_Integer)i + 1);
        if (all_numbers) numbers[i] = lua_tonumber(L, -1);
        else surro_append(list, convert(L, job, depth + 1));
    }
    return all_numbers ? surro_new_numbers(job->pool, numbers, count) : list;
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* In sorted order, because Lua's own changes from run to run. */
static const surro_value *convert_map(lua_State *L, conversion *job, size_t count, int depth)
{
    const char **keys = SURRO_NEW(job->pool, const char *, count);
    surro_value *map = surro_new_map(job->pool);
    check_pool(L, job->pool);
    size_t found = 0;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
        if (lua_type(L, -2) == LUA_TSTRING && found < count) keys[found++] = check_text(L, -2);
    qsort(keys, found, sizeof *keys, by_text);
    if (lua_rawgeti(L, -1, 1) != LUA_TNIL) surro_put(map, "method", convert(L, job, depth + 1));
    lua_pop(L, 1);
    for (size_t i = 0; i < found; i++, lua_pop(L, 1)) {
        if (surro_get(map, keys[i])) fail(L, "a spec names its method twice");
        lua_pushstring(L, keys[i]);
        lua_rawget(L, -2);
        surro_put(map, keys[i], convert(L, job, depth + 1));
    }
    return map;
}

static const surro_value *convert_table(lua_State *L, conversion *job, int depth)
{
    if (depth > DEEPEST || ++job->tables > MOST_TABLES)
        fail(L, "a table nests more than %d deep, or contains itself", (int)DEEPEST);
    luaL_checkstack(L, 8, NULL);
    const size_t length = lua_rawlen(L, -1);
    size_t named = 0, others = 0;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1))
        ++*(lua_type(L, -2) == LUA_TSTRING ? &named : &others);
    if (others != length)
        fail(L, "a list has a gap, or a key that is neither a name nor a position");
    if (named && length > 1)
        fail(L, "a spec is one name and then named options: { \"name\", option = 1 }");
    return named ? convert_map(L, job, named, depth) : convert_array(L, job, length, depth);
}

/* The value on top of the stack. */
static const surro_value *convert(lua_State *L, conversion *job, int depth)
{
    if (lua_isboolean(L, -1)) return surro_new_boolean(job->pool, lua_toboolean(L, -1));
    if (lua_type(L, -1) == LUA_TNUMBER) return surro_new_number(job->pool, lua_tonumber(L, -1));
    if (lua_type(L, -1) == LUA_TSTRING) return surro_new_text(job->pool, check_text(L, -1));
    if (depth <= DEEPEST &&
        luaL_callmeta(L, -1, "__spec")) { /* a kernel or another part stands for its spec */
        const surro_value *spec = convert(L, job, depth + 1);
        lua_pop(L, 1);
        return spec;
    }
    if (lua_istable(L, -1)) return convert_table(L, job, depth);
    if (!luaL_testudata(L, -1, MATRIX_TYPE))
        fail(L, "a spec or an option cannot hold a %s", luaL_typename(L, -1));
    const surro_matrix *m = check_matrix(L, -1);
    if (m->columns != 1) fail(L, "a matrix in an option must have one column");
    return surro_new_numbers(job->pool, m->values, m->rows);
}

const surro_value *to_value(lua_State *L, int index, surro_pool *pool)
{
    if (lua_isnoneornil(L, index)) return NULL;
    lua_pushvalue(L, index);
    const surro_value *value = convert(L, &(conversion){pool, 0}, 0);
    lua_pop(L, 1);
    check_pool(L, pool);
    return value;
}

void push_numbers(lua_State *L, const double *numbers, size_t count)
{
    lua_createtable(L, count < INT_MAX ? (int)count : 0, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushnumber(L, numbers[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

void push_ordinals(lua_State *L, const size_t *positions, size_t count)
{
    lua_createtable(L, count < INT_MAX ? (int)count : 0, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushinteger(L, (lua_Integer)positions[i] + 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

void push_estimate(lua_State *L, surro_estimate estimate)
{
    push_numbers(L, (const double[]){estimate.value, estimate.low, estimate.high}, 3);
}

void push_names(lua_State *L, const char *const *names, size_t count)
{
    lua_newtable(L);
    for (size_t i = 0; i < count; i++) {
        lua_pushstring(L, names[i]);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

/* Whole numbers become integers, so that a count prints as 3 and not as 3.0. */
static void push_number(lua_State *L, double number)
{
    if (number == floor(number) && fabs(number) < 1e15) lua_pushinteger(L, (lua_Integer)number);
    else lua_pushnumber(L, number);
}

void push_value(lua_State *L, const surro_value *value)
{
    luaL_checkstack(L, 3, NULL);
    const surro_type type = surro_type_of(value);
    if (type == SURRO_ABSENT) lua_pushnil(L);
    else if (type == SURRO_BOOLEAN) lua_pushboolean(L, surro_boolean(value));
    else if (type == SURRO_NUMBER) push_number(L, surro_number(value));
    else if (type == SURRO_TEXT) lua_pushstring(L, surro_text(value));
    else if (type == SURRO_NUMBERS) push_numbers(L, surro_numbers(value), surro_count(value));
    else lua_newtable(L);
    for (size_t i = 0; surro_item(value, i); i++) {
        push_value(L, surro_item(value, i));
        if (type == SURRO_MAP) lua_setfield(L, -2, surro_key(value, i));
        else lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

const char *const *check_names(lua_State *L, int index, surro_pool *pool, size_t *count)
{
    if (!lua_istable(L, index)) fail(L, "names are an array of strings");
    *count = lua_rawlen(L, index);
    const char **names = SURRO_NEW(pool, const char *, *count);
    check_pool(L, pool);
    for (size_t i = 0; i < *count; i++, lua_pop(L, 1)) {
        if (lua_rawgeti(L, index, (lua_Integer)i + 1) != LUA_TSTRING)
            fail(L, "name %I is a %s, not a string", (lua_Integer)i + 1, luaL_typename(L, -1));
        names[i] = surro_format(pool, "%s", check_text(L, -1));
    }
    check_pool(L, pool);
    return names;
}

void set_number(lua_State *L, const char *key, double number)
{
    lua_pushnumber(L, number);
    lua_setfield(L, -2, key);
}

static int to_json(lua_State *L)
{
    lua_settop(L, 1);
    surro_pool *scratch = push_scratch(L);
    const char *text = NULL;
    check(L, surro_to_json(context_of(L), scratch, to_value(L, 1, scratch), &text));
    lua_pushstring(L, text);
    return 1;
}

static int from_json(lua_State *L)
{
    const char *text = check_text(L, 1);
    const surro_value *value = NULL;
    check(L, surro_from_json(context_of(L), push_scratch(L), text, strlen(text), &value));
    push_value(L, value);
    return 1;
}

/* find_name(what, name, names) -> position, or an error with a suggestion */
static int find_name(lua_State *L)
{
    lua_settop(L, 3);
    size_t count = 0, position = 0;
    const char *const *names = check_names(L, 3, push_scratch(L), &count);
    check(L, surro_find_name(context_of(L), check_text(L, 1), check_text(L, 2), names, count,
                             &position));
    lua_pushinteger(L, (lua_Integer)position + 1);
    return 1;
}

const luaL_Reg value_functions[] = {
    {"to_json", to_json},
    {"from_json", from_json},
    {"find_name", find_name},
    {NULL, NULL},
};
