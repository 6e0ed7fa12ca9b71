/* Triangulations. Rows of points and of simplices come as matrices, counted from 1. */
#include "binding.h"

/* A matrix with `columns` positions in each row. */
static void push_indices(lua_State *L, const size_t *positions, size_t rows, size_t columns)
{
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix m = surro_matrix_new(&held->pool, rows, columns);
    check_pool(L, &held->pool);
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            surro_column(&m, j)[i] = (double)positions[i * columns + j] + 1;
    seal_matrix(L, held, m);
}

/* triangulate(points, spec) */
static int triangulate(lua_State *L)
{
    lua_settop(L, 2);
    const surro_matrix *points = check_matrix(L, 1);
    const surro_value *spec = to_value(L, 2, push_scratch(L));
    box *held = push_box(L, TRIANGULATION_TYPE);
    const surro_triangulation *made = NULL;
    check(L, surro_triangulate(context_of(L), &held->pool, spec, points, &made));
    seal_box(L, held, made);
    return 1;
}

/* simplices(triangulation) -> their vertices, and their volumes */
static int simplices(lua_State *L)
{
    const surro_triangulation *made = check_triangulation(L, 1);
    push_indices(L, made->vertices, made->count, made->points.columns + 1);
    push_numbers(L, made->volumes, made->count);
    return 2;
}

static int edges(lua_State *L)
{
    const surro_triangulation *made = check_triangulation(L, 1);
    size_t *ends = NULL, count = 0;
    check(L, surro_triangulation_edges(context_of(L), push_scratch(L), made, &ends, &count));
    push_indices(L, ends, count, 2);
    return 1;
}

/* locate(triangulation, points) -> simplices, weights, distances */
static int locate(lua_State *L)
{
    const surro_triangulation *made = check_triangulation(L, 1);
    const surro_matrix *x = check_matrix(L, 2);
    surro_locations found;
    check(L, surro_locate(context_of(L), push_scratch(L), made, x, &found));
    lua_newtable(L);
    for (size_t i = 0; i < x->rows; i++) {
        lua_pushinteger(L, (lua_Integer)found.simplices[i] + 1);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    push_matrix_copy(L, &found.weights);
    push_numbers(L, found.distances, x->rows);
    return 3;
}

const luaL_Reg triangulation_functions[] = {
    {"triangulate", triangulate},
    {"simplices", simplices},
    {"edges", edges},
    {"locate", locate},
    {NULL, NULL},
};
