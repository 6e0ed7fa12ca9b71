/* A matrix as a table of runs: a function of each row, and the order of the rows. */
#include "binding.h"

#include <math.h>
#include <stdlib.h>

/* A misspelt name would read as nil, which compares unequal without any error. */
static int refuse_name(lua_State *L)
{
    if (lua_type(L, 2) == LUA_TSTRING) check_column(L, 2, check_matrix(L, lua_upvalueindex(1)));
    return 0;
}

/* Of the matrix at 1: its names at 3, and the rows' metatable at 4. */
static void prepare_rows(lua_State *L, const surro_matrix *m)
{
    lua_settop(L, 2);
    push_names(L, m->names, m->names ? m->columns : 0);
    lua_newtable(L);
    lua_pushvalue(L, 1);
    lua_pushcclosure(L, refuse_name, 1);
    lua_setfield(L, -2, "__index");
}

/* Pushes what the function at 2 gives for row i, which has its values by position and by name. */
static void call_on_row(lua_State *L, const surro_matrix *m, size_t i)
{
    lua_pushvalue(L, 2);
    lua_createtable(L, (int)m->columns, m->names ? (int)m->columns : 0);
    for (size_t j = 0; j < m->columns; j++) {
        lua_pushnumber(L, surro_column(m, j)[i]);
        lua_rawseti(L, -2, (lua_Integer)j + 1);
        if (!m->names) continue;
        lua_rawgeti(L, 3, (lua_Integer)j + 1);
        lua_pushnumber(L, surro_column(m, j)[i]);
        lua_rawset(L, -3);
    }
    lua_pushvalue(L, 4);
    lua_setmetatable(L, -2);
    lua_call(L, 1, 1);
}

double check_result(lua_State *L, size_t row)
{
    if (lua_type(L, -1) != LUA_TNUMBER)
        fail(L, "at row %I the function gave %s, not a number", (lua_Integer)row + 1,
             luaL_typename(L, -1));
    return lua_tonumber(L, -1);
}

/* derive(matrix, f) -> a column of f at each row */
static int derive(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    prepare_rows(L, m);
    const surro_matrix out = push_matrix(L, m->rows, 1, NULL);
    for (size_t i = 0; i < m->rows; i++, lua_pop(L, 1)) {
        call_on_row(L, m, i);
        out.values[i] = check_result(L, i);
    }
    return 1;
}

static int push_rows(lua_State *L, const surro_matrix *m, const size_t *rows, size_t count)
{
    box *held = push_box(L, MATRIX_TYPE);
    seal_matrix(L, held, surro_matrix_pick(&held->pool, m, rows, count, NULL, m->columns));
    return 1;
}

/* filter(matrix, f) */
static int filter(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    prepare_rows(L, m);
    size_t *kept = push_positions(L, m->rows), count = 0;
    for (size_t i = 0; i < m->rows; i++, lua_pop(L, 1)) {
        call_on_row(L, m, i);
        if (lua_type(L, -1) == LUA_TNUMBER) /* even 0 would count as true */
            fail(L, "at row %I the function gave a number, not true or false", (lua_Integer)i + 1);
        if (lua_toboolean(L, -1)) kept[count++] = i;
    }
    return push_rows(L, m, kept, count);
}

typedef struct keyed_row {
    double key;
    size_t row;
} keyed_row;

/* NaN goes last, and ties keep their order. */
static int by_key(const void *first, const void *second)
{
    const keyed_row *a = first, *b = second;
    if (a->key < b->key || a->key > b->key) return a->key < b->key ? -1 : 1;
    if (isnan(a->key) != isnan(b->key)) return isnan(a->key) ? 1 : -1;
    return a->row < b->row ? -1 : 1;
}

/* sort(matrix, a column of keys) */
static int sort(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    const double *keys = optional_column(L, 2, m->rows, "the key");
    surro_pool *scratch = push_scratch(L);
    keyed_row *keyed = SURRO_NEW(scratch, keyed_row, m->rows);
    size_t *order = push_positions(L, m->rows);
    check_pool(L, scratch);
    for (size_t i = 0; keys && i < m->rows; i++) keyed[i] = (keyed_row){keys[i], i};
    qsort(keyed, m->rows, sizeof *keyed, by_key);
    for (size_t i = 0; i < m->rows; i++) order[i] = keyed[i].row;
    return push_rows(L, m, order, m->rows);
}

/* split(matrix, count, seed) -> so many random rows, and the others, both in their old order */
static int split(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    const size_t count = check_position(L, 2, m->rows, "row") + 1;
    surro_random random = surro_random_stream((uint64_t)luaL_checkinteger(L, 3), 0);
    size_t *ranks = push_positions(L, m->rows), *order = push_positions(L, m->rows);
    surro_random_permutation(&random, ranks, m->rows);
    for (size_t i = 0, first = 0, second = count; i < m->rows; i++)
        order[ranks[i] < count ? first++ : second++] = i;
    push_rows(L, m, order, count);
    return 1 + push_rows(L, m, order + count, m->rows - count);
}

const luaL_Reg row_functions[] = {
    {"derive", derive}, {"filter", filter}, {"sort", sort}, {"split", split}, {NULL, NULL},
};
