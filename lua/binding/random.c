/* Seeded random streams. */
#include "binding.h"

static int new_stream(lua_State *L)
{
    const surro_random stream = surro_random_stream((uint64_t)luaL_checkinteger(L, 1), 0);
    box *held = push_box(L, RANDOM_TYPE);
    seal_box(L, held, surro_duplicate(&held->pool, &stream, 1, sizeof stream));
    return 1;
}

static surro_random *check_stream(lua_State *L)
{
    return (surro_random *)check_box(L, 1, RANDOM_TYPE, "a random stream");
}

/* draw(stream, rows, columns, is_normal): row by row, so that more rows only add to the old. */
static int draw(lua_State *L)
{
    surro_random *stream = check_stream(L);
    const bool is_normal = lua_toboolean(L, 4);
    const surro_matrix m =
        push_matrix(L, (size_t)luaL_checkinteger(L, 2), (size_t)luaL_checkinteger(L, 3), NULL);
    for (size_t i = 0; m.columns && i < m.rows; i++)
        for (size_t j = 0; j < m.columns; j++)
            surro_column(&m, j)[i] =
                is_normal ? surro_random_normal(stream) : surro_random_uniform(stream);
    return 1;
}

/* permutation(stream, n) */
static int permutation(lua_State *L)
{
    surro_random *stream = check_stream(L);
    const size_t count = (size_t)luaL_checkinteger(L, 2);
    size_t *order = push_positions(L, count);
    surro_random_permutation(stream, order, count);
    push_ordinals(L, order, count);
    return 1;
}

const luaL_Reg random_functions[] = {
    {"random", new_stream}, {"draw", draw}, {"permutation", permutation}, {NULL, NULL}};
