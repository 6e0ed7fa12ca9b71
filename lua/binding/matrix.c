/* Matrices. None is ever changed: each operation makes a new one. */
#include "binding.h"

/* The number on top of the stack, which is popped. */
static double take_cell(lua_State *L, size_t i, size_t j)
{
    if (lua_type(L, -1) != LUA_TNUMBER)
        fail(L, "row %I, column %I is %s%s, not a number", (lua_Integer)i + 1, (lua_Integer)j + 1,
             lua_isnil(L, -1) ? "" : "a ", luaL_typename(L, -1));
    const double number = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return number;
}

static void take_row(lua_State *L, const surro_matrix *m, size_t i)
{
    if (!lua_istable(L, -1))
        fail(L, "row %I is a %s, but row 1 is an array", (lua_Integer)i + 1, luaL_typename(L, -1));
    if (lua_rawlen(L, -1) != m->columns)
        fail(L, "row %I has %I values, but row 1 has %I", (lua_Integer)i + 1,
             (lua_Integer)lua_rawlen(L, -1), (lua_Integer)m->columns);
    for (size_t j = 0; j < m->columns; j++) {
        lua_rawgeti(L, -1, (lua_Integer)j + 1);
        surro_column(m, j)[i] = take_cell(L, i, j);
    }
    lua_pop(L, 1);
}

/* matrix(rows, width): from an array of rows, or of numbers; `width` serves if there are none. */
static int from_rows(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TTABLE);
    size_t columns = lua_rawlen(L, 1) ? 1 : (size_t)luaL_optinteger(L, 2, 0);
    const bool nested = lua_rawgeti(L, 1, 1) == LUA_TTABLE;
    if (nested) columns = lua_rawlen(L, -1);
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix m = surro_matrix_new(&held->pool, lua_rawlen(L, 1), columns);
    for (size_t i = 0; i < m.rows; i++) {
        lua_rawgeti(L, 1, (lua_Integer)i + 1);
        if (nested) take_row(L, &m, i);
        else m.values[i] = take_cell(L, i, 0);
    }
    seal_matrix(L, held, m);
    return 1;
}

static int size(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    lua_pushinteger(L, (lua_Integer)m->rows);
    lua_pushinteger(L, (lua_Integer)m->columns);
    return 2;
}

static int names(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    if (m->names) push_names(L, m->names, m->columns);
    else lua_pushnil(L);
    return 1;
}

size_t check_column(lua_State *L, int index, const surro_matrix *m)
{
    if (lua_type(L, index) != LUA_TSTRING) return check_position(L, index, m->columns, "column");
    const char *name = check_text(L, index);
    if (!m->names) fail(L, "unknown column '%s': this matrix has no names", name);
    size_t j = 0;
    surro_match_names(&name, 1, m->names, m->columns, &j);
    if (j == SIZE_MAX)
        check(L, surro_find_name(context_of(L), "column", name, m->names, m->columns, &j));
    return j;
}

static int get(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    const size_t i = check_position(L, 2, m->rows, "row");
    lua_pushnumber(L, surro_column(m, check_column(L, 3, m))[i]);
    return 1;
}

static int row(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    const size_t i = check_position(L, 2, m->rows, "row");
    lua_createtable(L, (int)m->columns, 0);
    for (size_t j = 0; j < m->columns; j++) {
        lua_pushnumber(L, surro_column(m, j)[i]);
        lua_rawseti(L, -2, (lua_Integer)j + 1);
    }
    return 1;
}

static int column(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    push_numbers(L, surro_column(m, check_column(L, 2, m)), m->rows);
    return 1;
}

/* Pushes a table from each name to its position, so that a pick of many takes no search each. */
static void push_places(lua_State *L, const surro_matrix *m)
{
    lua_newtable(L);
    for (size_t j = 0; m->names && j < m->columns; j++) {
        if (lua_getfield(L, -1, m->names[j]) != LUA_TNIL)
            fail(L, "two columns are named '%s'", m->names[j]);
        lua_pop(L, 1);
        lua_pushinteger(L, (lua_Integer)j + 1);
        lua_setfield(L, -2, m->names[j]);
    }
}

/* The column on top of the stack, which is above the table of positions. */
static size_t look_up_column(lua_State *L, const surro_matrix *m)
{
    lua_pushvalue(L, -1);
    const lua_Integer position = lua_rawget(L, -3) == LUA_TNIL ? 0 : lua_tointeger(L, -1);
    lua_pop(L, 1);
    return position ? (size_t)position - 1 : check_column(L, -1, m);
}

/* NULL, leaving *count, if the argument is nil. */
static size_t *check_picks(lua_State *L, int index, surro_pool *pool, const surro_matrix *m,
                           bool of_rows, size_t *count)
{
    if (lua_isnil(L, index)) return NULL;
    luaL_checktype(L, index, LUA_TTABLE);
    *count = lua_rawlen(L, index);
    size_t *picks = SURRO_NEW(pool, size_t, *count);
    check_pool(L, pool);
    push_places(L, of_rows || *count < 2 ? &(surro_matrix){0} : m);
    for (size_t i = 0; i < *count; i++, lua_pop(L, 1)) {
        lua_rawgeti(L, index, (lua_Integer)i + 1);
        picks[i] = of_rows ? check_position(L, -1, m->rows, "row") : look_up_column(L, m);
    }
    lua_pop(L, 1);
    return picks;
}

static void check_unique(lua_State *L, const surro_matrix *m)
{
    push_places(L, m);
    lua_pop(L, 1);
}

/* pick(matrix, rows, columns, names): nil keeps what there is; false drops the names. */
static int pick(lua_State *L)
{
    lua_settop(L, 4);
    const surro_matrix *m = check_matrix(L, 1);
    surro_pool *scratch = push_scratch(L);
    size_t row_count = m->rows, column_count = m->columns, name_count = 0;
    const size_t *rows = check_picks(L, 2, scratch, m, true, &row_count);
    const size_t *columns = check_picks(L, 3, scratch, m, false, &column_count);
    box *held = push_box(L, MATRIX_TYPE);
    surro_matrix picked = surro_matrix_pick(&held->pool, m, rows, row_count, columns, column_count);
    check_pool(L, &held->pool);
    if (!lua_isnil(L, 4))
        picked.names = lua_toboolean(L, 4) ? check_names(L, 4, &held->pool, &name_count) : NULL;
    if (lua_toboolean(L, 4) && name_count != column_count)
        fail(L, "%I names for %I columns", (lua_Integer)name_count, (lua_Integer)column_count);
    check_unique(L, &picked);
    seal_matrix(L, held, picked);
    return 1;
}

/* concatenate(a, b, below): without names. */
static int concatenate(lua_State *L)
{
    const surro_matrix *a = check_matrix(L, 1), *b = check_matrix(L, 2);
    const bool below = lua_toboolean(L, 3);
    const size_t has = below ? a->columns : a->rows, gets = below ? b->columns : b->rows;
    if (has != gets)
        fail(L, "the matrix has %I %s, and what is added has %I", (lua_Integer)has,
             below ? "columns" : "rows", (lua_Integer)gets);
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix both = surro_matrix_new(&held->pool, a->rows + (below ? b->rows : 0),
                                               a->columns + (below ? 0 : b->columns));
    check_pool(L, &held->pool);
    const surro_matrix first = {both.values, a->rows, a->columns, both.stride, NULL};
    const surro_matrix second = below ? surro_rows_view(&both, a->rows, b->rows)
                                      : surro_columns_view(&both, a->columns, b->columns);
    surro_matrix_assign(&first, a);
    surro_matrix_assign(&second, b);
    seal_matrix(L, held, both);
    return 1;
}

const luaL_Reg matrix_functions[] = {
    {"matrix", from_rows}, {"size", size},     {"names", names}, {"get", get},
    {"row", row},          {"column", column}, {"pick", pick},   {"concatenate", concatenate},
    {NULL, NULL},
};
