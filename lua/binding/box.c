/* Userdata that own pools. */
#include "binding.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/mman.h>

/* In the registry under this address: each box, by its own address, held weakly. Lua drops a
 * weak value before any finaliser runs, so a box that a finaliser brings back is never used again:
 * its own could come in the middle of a call. */
static const char LIVE_BOXES;

static void define_live_boxes(lua_State *L)
{
    if (lua_rawgetp(L, LUA_REGISTRYINDEX, &LIVE_BOXES) == LUA_TNIL) {
        lua_newtable(L);
        lua_newtable(L);
        set_text(L, "__mode", "v");
        lua_setmetatable(L, -2);
        lua_rawsetp(L, LUA_REGISTRYINDEX, &LIVE_BOXES);
    }
    lua_pop(L, 1);
}

static bool is_live(lua_State *L, const box *held)
{
    lua_rawgetp(L, LUA_REGISTRYINDEX, &LIVE_BOXES);
    const bool found = lua_rawgetp(L, -1, held) != LUA_TNIL;
    lua_pop(L, 2);
    return found && held->object;
}

static int release_box(lua_State *L)
{
    box *held = luaL_checkudata(L, 1, lua_tostring(L, lua_upvalueindex(1)));
    held->object = NULL;
    surro_pool_release(&held->pool);
    return 0;
}

static void make_closable(lua_State *L, const char *type)
{
    luaL_getmetatable(L, type);
    lua_getfield(L, -1, "__gc");
    lua_setfield(L, -2, "__close");
    lua_pop(L, 1);
}

/* Sets the field `metatables` of the table on top, for the Lua library to add its methods to. */
void define_box_types(lua_State *L)
{
    static const char *const types[] = {MATRIX_TYPE,        INPUTS_TYPE, MODEL_TYPE,
                                        TRIANGULATION_TYPE, RUNNER_TYPE, RANDOM_TYPE,
                                        TERMS_TYPE,         TREND_TYPE,  SCRATCH_TYPE};
    define_live_boxes(L);
    lua_newtable(L);
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        luaL_newmetatable(L, types[i]);
        lua_pushstring(L, types[i]);
        lua_pushcclosure(L, release_box, 1);
        lua_setfield(L, -2, "__gc");
        set_text(L, "__metatable", types[i]);
        lua_setfield(L, -2, types[i]);
    }
    make_closable(L, RUNNER_TYPE);
    make_closable(L, SCRATCH_TYPE);
    lua_setfield(L, -2, "metatables");
}

static box *push_empty(lua_State *L, const char *type)
{
    box *held = lua_newuserdatauv(L, sizeof *held, 1);
    *held = (box){0};
    luaL_setmetatable(L, type);
    return held;
}

box *push_box(lua_State *L, const char *type)
{
    box *held = push_empty(L, type);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &LIVE_BOXES);
    lua_pushvalue(L, -2);
    lua_rawsetp(L, -2, held);
    lua_pop(L, 1);
    return held;
}

static void tell_collector(lua_State *L, size_t bytes)
{
    const size_t kilobytes = bytes / 1024;
    if (kilobytes > 0 && lua_gc(L, LUA_GCISRUNNING) == 1)
        lua_gc(L, LUA_GCSTEP, kilobytes < INT_MAX ? (int)kilobytes : INT_MAX);
}

void seal_box(lua_State *L, box *held, const void *object)
{
    check_pool(L, &held->pool);
    held->object = object;
    tell_collector(L, surro_pool_size(&held->pool));
}

surro_pool *push_scratch(lua_State *L)
{
    box *held = push_empty(L, SCRATCH_TYPE);
    lua_toclose(L, -1);
    return &held->pool;
}

const void *check_box(lua_State *L, int index, const char *type, const char *wanted)
{
    const box *held = luaL_testudata(L, index, type);
    if (!held) fail(L, "expected %s, not %s", wanted, luaL_typename(L, index));
    if (!is_live(L, held)) fail(L, "%s was used after it was collected", wanted);
    return held->object;
}

const surro_matrix *check_matrix(lua_State *L, int index)
{
    return check_box(L, index, MATRIX_TYPE, "a matrix");
}

const double *optional_column(lua_State *L, int index, size_t rows, const char *what)
{
    if (!lua_toboolean(L, index)) return NULL;
    const surro_matrix *m = check_matrix(L, index);
    if (m->rows != rows || m->columns != 1)
        fail(L, "'%s' must have one value for each of the %I runs", what, (lua_Integer)rows);
    return m->values;
}

const surro_inputs *check_inputs(lua_State *L, int index)
{
    return check_box(L, index, INPUTS_TYPE, "inputs");
}

const surro_model *check_model(lua_State *L, int index)
{
    return check_box(L, index, MODEL_TYPE, "a model");
}

const surro_triangulation *check_triangulation(lua_State *L, int index)
{
    return check_box(L, index, TRIANGULATION_TYPE, "a triangulation");
}

void seal_matrix(lua_State *L, box *held, surro_matrix m)
{
    seal_box(L, held, surro_duplicate(&held->pool, &m, 1, sizeof m));
}

void push_matrix_copy(lua_State *L, const surro_matrix *m)
{
    box *held = push_box(L, MATRIX_TYPE);
    seal_matrix(L, held, surro_matrix_copy(&held->pool, m));
}

/* Large results are not zeroed first, and get huge pages: each halves the time of arithmetic
 * (tests/bench/workbench.lua). */
static double *unset_doubles(lua_State *L, surro_pool *pool, size_t rows, size_t columns)
{
    enum { HUGE_PAGE = 1 << 21, WORTH_ASKING = 1 << 26 };
    const double size = (double)rows * (double)columns * sizeof(double);
    if (size < 2 * HUGE_PAGE || size > 0x1p50) return surro_doubles(pool, rows, columns);
    tell_collector(L, (size_t)size); /* first, so that memory in the cache is used again */
    if (size >= WORTH_ASKING)
        check(L, surro_require_memory(context_of(L), size, "the matrix is too large"));
    char *memory = malloc((size_t)size + HUGE_PAGE);
    if (!memory) return surro_doubles(pool, rows, columns); /* which records the failure */
    char *start = memory + HUGE_PAGE - (uintptr_t)memory % HUGE_PAGE;
    (void)madvise(start, (size_t)size, MADV_HUGEPAGE);
    surro_pool_own(pool, memory, free);
    return (double *)start;
}

surro_matrix push_matrix(lua_State *L, size_t rows, size_t columns, const char *const *names)
{
    box *held = push_box(L, MATRIX_TYPE);
    const surro_matrix heading = {&(double){0}, 0, columns, 0, names};
    surro_matrix m = surro_matrix_view(unset_doubles(L, &held->pool, rows, columns), rows, columns);
    if (names) m.names = surro_matrix_copy(&held->pool, &heading).names;
    seal_matrix(L, held, m);
    return m;
}

size_t *push_positions(lua_State *L, size_t count)
{
    surro_pool *scratch = push_scratch(L);
    size_t *positions = SURRO_NEW(scratch, size_t, count);
    check_pool(L, scratch);
    return positions;
}
