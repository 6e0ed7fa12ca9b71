/* The context of a Lua state, with its errors and notes. */
#include "binding.h"
#include "progress.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HOST_TYPE "surro.host"
#define HOST_KEY "surro.the_host"
#define NOTE_HANDLER_KEY "surro.note_handler"
#define TAG_KEY "surro.tag"
#define HOME_KEY "surro.home"

/* Notes wait here until the library has returned, because a handler in Lua may raise an error. */
typedef struct host {
    surro_context *ctx;
    surro_pool pool;
    surro_value *notes;                /* a code, then a text, for each */
    progress_bar call_bar, script_bar; /* of the library's call in hand; of a loop in Lua */
    surro_status held_status;          /* of a slot that had no way to fail */
    char held_error[512];
} host;

static void hold_note(void *data, const char *note)
{
    host *own = data;
    if (!own->notes) own->notes = surro_new_list(&own->pool);
    surro_append(own->notes, surro_new_text(&own->pool, surro_note_code(own->ctx)));
    surro_append(own->notes, surro_new_text(&own->pool, note));
}

static void show_call(void *data, const char *task, size_t done, size_t total)
{
    show_progress(&((host *)data)->call_bar, task, done, total, NULL);
}

static int close_host(lua_State *L)
{
    host *own = luaL_checkudata(L, 1, HOST_TYPE);
    surro_pool_release(&own->pool);
    surro_context_free(own->ctx);
    *own = (host){0};
    return 0;
}

void open_host(lua_State *L)
{
    const bool is_open = lua_getfield(L, LUA_REGISTRYINDEX, HOST_KEY) != LUA_TNIL;
    lua_pop(L, 1);
    if (is_open) return;
    host *own = lua_newuserdatauv(L, sizeof *own, 0);
    *own = (host){0};
    luaL_newmetatable(L, HOST_TYPE);
    lua_pushcfunction(L, close_host);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    own->ctx = surro_context_new();
    if (!own->ctx) fail(L, "out of memory");
    surro_on_note(own->ctx, hold_note, own);
    if (isatty(STDERR_FILENO)) surro_on_progress(own->ctx, show_call, own);
    lua_setfield(L, LUA_REGISTRYINDEX, HOST_KEY);
}

static host *host_of(lua_State *L)
{
    lua_getfield(L, LUA_REGISTRYINDEX, HOST_KEY);
    host *own = lua_touserdata(L, -1);
    lua_pop(L, 1);
    if (!own || !own->ctx) fail(L, "surro has been closed");
    return own;
}

surro_context *context_of(lua_State *L)
{
    return host_of(L)->ctx;
}

/* Pushes "file:line: " for the innermost Lua function that is not surro's own, or "". */
static void push_user_place(lua_State *L)
{
    lua_getfield(L, LUA_REGISTRYINDEX, HOME_KEY);
    const char *home = lua_tostring(L, -1);
    lua_Debug frame;
    bool found = false;
    for (int level = 1; !found && lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        found = frame.currentline > 0 && !(home && strncmp(frame.source, home, strlen(home)) == 0);
    }
    lua_pop(L, 1);
    if (found) lua_pushfstring(L, "%s:%d: ", frame.short_src, frame.currentline);
    else lua_pushliteral(L, "");
}

/* Raises the message on top. */
static _Noreturn void fail_as(lua_State *L, const char *code)
{
    luaL_checkstack(L, 4, NULL);
    if (lua_getfield(L, LUA_REGISTRYINDEX, TAG_KEY) == LUA_TFUNCTION) {
        lua_pushvalue(L, -2);
        lua_pushstring(L, code);
        lua_call(L, 2, 1);
    }
    lua_pop(L, 1);
    push_user_place(L);
    lua_insert(L, -2);
    lua_concat(L, 2);
    lua_error(L);
    abort(); /* lua_error does not return, but is not declared so */
}

_Noreturn void fail(lua_State *L, const char *format, ...)
{
    luaL_checkstack(L, 1, NULL);
    va_list arguments;
    va_start(arguments, format);
    lua_pushvfstring(L, format, arguments);
    va_end(arguments);
    fail_as(L, "invalid");
}

static void deliver_notes(lua_State *L, host *own)
{
    const size_t count = surro_count(own->notes);
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        lua_pushstring(L, surro_text(surro_item(own->notes, i)));
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    own->notes = NULL;
    surro_pool_release(&own->pool);
    for (size_t i = 1; i < count; i += 2) {
        lua_getfield(L, LUA_REGISTRYINDEX, NOTE_HANDLER_KEY);
        lua_rawgeti(L, -2, (lua_Integer)i);
        lua_rawgeti(L, -3, (lua_Integer)i + 1);
        lua_call(L, 2, 0);
    }
    lua_pop(L, 1);
}

/* A host program stops Lua code with a hook, which must go off now: left for later, it would raise
 * a second error in whatever handles this one. */
static void run_pending_hook(lua_State *L)
{
    if (luaL_loadstring(L, "") == LUA_OK) lua_call(L, 0, 0);
}

void hold_failure(lua_State *L, surro_status status)
{
    host *own = lua_checkstack(L, 1) ? host_of(L) : NULL;
    if (!own || own->held_status != SURRO_OK) return;
    own->held_status = status;
    (void)snprintf(own->held_error, sizeof own->held_error, "%s", surro_error(own->ctx));
    surro_set_cancelled(own->ctx, true);
}

void check(lua_State *L, surro_status status)
{
    host *own = host_of(L);
    luaL_checkstack(L, 6, NULL);
    if (own->held_status != SURRO_OK) {
        status = SURRO_FAIL(own->ctx, own->held_status, "%s", own->held_error);
        own->held_status = SURRO_OK;
        surro_set_cancelled(own->ctx, false);
    }
    end_progress(&own->call_bar);
    if (status == SURRO_CANCELLED) run_pending_hook(L);
    if (status != SURRO_OK) { /* now, as a handler may call surro */
        lua_pushstring(L, surro_error_code(own->ctx, status));
        lua_pushstring(L, surro_error(own->ctx));
    }
    if (own->notes) deliver_notes(L, own);
    if (status != SURRO_OK) fail_as(L, lua_tostring(L, -2));
}

void check_pool(lua_State *L, const surro_pool *pool)
{
    if (pool->refused) check(L, surro_allocated(context_of(L), pool));
}

size_t check_position(lua_State *L, int index, size_t count, const char *what)
{
    int whole = 0;
    const lua_Integer position =
        lua_type(L, index) == LUA_TNUMBER ? lua_tointegerx(L, index, &whole) : 0;
    if (whole && position >= 1 && (size_t)position <= count) return (size_t)position - 1;
    const char *given = lua_isnone(L, index) ? "nil" : luaL_tolstring(L, index, NULL);
    fail(L, "there is no %s %s: the %ss go from 1 to %I", what, given, what, (lua_Integer)count);
}

const char *check_text(lua_State *L, int index)
{
    size_t length = 0;
    if (lua_type(L, index) != LUA_TSTRING)
        fail(L, "expected a string, not %s", luaL_typename(L, index));
    const char *text = lua_tolstring(L, index, &length);
    if (strlen(text) != length) fail(L, "the string '%s...' has a zero byte in it", text);
    return text;
}

/* start(home, note_handler, tag): `home` starts the source name of every Lua file of surro's own.
 */
static int start(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TSTRING);
    luaL_checktype(L, 2, LUA_TFUNCTION);
    luaL_checktype(L, 3, LUA_TFUNCTION);
    lua_settop(L, 3);
    lua_setfield(L, LUA_REGISTRYINDEX, TAG_KEY);
    lua_setfield(L, LUA_REGISTRYINDEX, NOTE_HANDLER_KEY);
    lua_setfield(L, LUA_REGISTRYINDEX, HOME_KEY);
    check(L, surro_load_plugins(context_of(L)));
    return 0;
}

/* fail(message [, code]) */
static int raise_error(lua_State *L)
{
    const char *code = luaL_optstring(L, 2, "invalid");
    lua_pushstring(L, luaL_checkstring(L, 1));
    fail_as(L, code);
}

/* For a host program, which cancels through it. */
static int context(lua_State *L)
{
    lua_pushlightuserdata(L, context_of(L));
    return 1;
}

/* vector_path([name]) -> name */
static int vector_path(lua_State *L)
{
    static const char *const names[] = {"baseline", "avx2", "avx512"};
    surro_context *ctx = context_of(L);
    if (!lua_isnoneornil(L, 1)) {
        size_t path = 0;
        check(L, surro_find_name(ctx, "vector path", check_text(L, 1), names, 3, &path));
        check(L, surro_set_vector_path(ctx, (surro_vector_path)path));
    }
    lua_pushstring(L, names[surro_get_vector_path(ctx)]);
    return 1;
}

/* progress(task, done, total [, remark]) draws the bar; progress() hides it; progress(false) ends
 * it. */
static int progress(lua_State *L)
{
    progress_bar *bar = &host_of(L)->script_bar;
    hide_progress(&host_of(L)->call_bar);
    if (lua_isnone(L, 1)) hide_progress(bar);
    else if (!lua_toboolean(L, 1)) end_progress(bar);
    else
        show_progress(bar, check_text(L, 1), (size_t)luaL_checkinteger(L, 2),
                      (size_t)luaL_checkinteger(L, 3), luaL_optstring(L, 4, NULL));
    return 0;
}

static int columns(lua_State *L)
{
    lua_pushinteger(L, terminal_columns());
    return 1;
}

static int wall_clock(lua_State *L)
{
    lua_pushnumber(L, seconds_now());
    return 1;
}

const luaL_Reg host_functions[] = {
    {"clock", wall_clock},        {"terminal_columns", columns},
    {"progress", progress},       {"start", start},
    {"fail", raise_error},        {"context", context},
    {"vector_path", vector_path}, {NULL, NULL},
};
