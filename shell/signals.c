/* Ctrl-C and SIGTERM as a Lua error, so that the work in hand is wound up. */
#include "modules.h"

#include <lauxlib.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <surro/context.h>
#include <time.h>
#include <unistd.h>

/* After this long, Ctrl-C may end the program: some code catches the error again and again. */
enum { PATIENCE_SECONDS = 5 };

/* A signal handler can reach only statics. */
static lua_State *volatile running_state, *main_state;
static surro_context *context;
static volatile sig_atomic_t presses, last_signal;
static volatile time_t first_press;

static void raise_interrupt(lua_State *L, lua_Debug *frame)
{
    (void)frame;
    lua_sethook(L, NULL, 0, 0);
    lua_sethook(main_state, NULL, 0, 0);
    lua_pushliteral(L, "interrupted");
    lua_error(L);
}

/* The documentation of each of these calls allows it in a handler. */
static void stop_work(int number)
{
    static const char warning[] = "\nsurro: it does not stop; Ctrl-C once more ends the program\n";
    if (presses++ == 0) first_press = time(NULL);
    const bool is_stuck = time(NULL) > first_press + PATIENCE_SECONDS;
    if (number == SIGTERM || (is_stuck && write(STDERR_FILENO, warning, sizeof warning - 1) != 0))
        (void)signal(number, SIG_DFL);
    last_signal = number;
    surro_set_cancelled(context, true);
    lua_sethook(main_state, raise_interrupt, LUA_MASKCOUNT, 1);
    lua_sethook(running_state, raise_interrupt, LUA_MASKCOUNT, 1);
}

/* call(context, f) -> as pcall; a signal makes f fail with "interrupted". */
static int call(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TLIGHTUSERDATA);
    lua_settop(L, 2);
    presses = last_signal = 0;
    running_state = main_state = L;
    context = lua_touserdata(L, 1);
    /* Without SA_RESTART, so that a read returns. */
    const struct sigaction action = {.sa_handler = stop_work};
    struct sigaction interrupt_before, term_before;
    sigaction(SIGINT, &action, &interrupt_before);
    sigaction(SIGTERM, &action, &term_before);
    const int status = lua_pcall(L, 0, LUA_MULTRET, 0);
    sigaction(SIGINT, &interrupt_before, NULL);
    sigaction(SIGTERM, &term_before, NULL);
    lua_sethook(L, NULL, 0, 0);
    surro_set_cancelled(context, false);
    luaL_checkstack(L, 1, NULL);
    lua_pushboolean(L, status == LUA_OK);
    lua_replace(L, 1);
    return lua_gettop(L);
}

/* pass_on(also Ctrl-C): if a signal stopped the last call, the program ends by it, so that a shell
 * loop around it ends too. */
static int pass_on(lua_State *L)
{
    if (last_signal == SIGTERM || (last_signal && lua_toboolean(L, 1))) {
        (void)fflush(NULL);
        (void)signal(last_signal, SIG_DFL);
        (void)raise(last_signal);
    }
    return 0;
}

/* Calls upvalue 1, which resumes a coroutine: upvalue 2, or else the first argument. A hook belongs
 * to one coroutine, so the handler must know which is running. */
static int resume_watched(lua_State *L)
{
    lua_State *const outer = running_state;
    lua_State *inner = lua_tothread(L, lua_upvalueindex(2));
    if (!inner) inner = lua_tothread(L, 1);
    const int pressed = presses;
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    running_state = inner ? inner : outer;
    const int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
    running_state = outer;
    if (presses != pressed) {
        if (inner) lua_sethook(inner, NULL, 0, 0);
        lua_settop(L, 0);
        raise_interrupt(L, NULL);
    }
    return status == LUA_OK ? lua_gettop(L) : lua_error(L);
}

static int wrap_watched(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TFUNCTION);
    lua_settop(L, 1);
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, 1, 1);
    if (!lua_getupvalue(L, 1, 1)) lua_pushnil(L); /* where coroutine.wrap keeps its coroutine */
    lua_pushcclosure(L, resume_watched, 2);
    return 1;
}

/* While os.execute waits, Ctrl-C reaches only the command, so its death is the only sign. */
static int execute_watched(lua_State *L)
{
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    lua_call(L, lua_gettop(L) - 1, LUA_MULTRET);
    const bool by_signal = lua_gettop(L) == 3 && strcmp(lua_tostring(L, 2), "signal") == 0;
    if (by_signal && lua_tointeger(L, 3) == SIGINT) (void)raise(SIGINT);
    return lua_gettop(L);
}

static void watch(lua_State *L, const char *library, const char *name, lua_CFunction watched)
{
    lua_getglobal(L, library);
    lua_getfield(L, -1, name);
    lua_pushcclosure(L, watched, 1);
    lua_setfield(L, -2, name);
    lua_pop(L, 1);
}

int open_signals(lua_State *L)
{
    static const luaL_Reg functions[] = {{"call", call}, {"pass_on", pass_on}, {NULL, NULL}};
    watch(L, "os", "execute", execute_watched);
    watch(L, "coroutine", "resume", resume_watched);
    watch(L, "coroutine", "wrap", wrap_watched);
    lua_newtable(L);
    luaL_setfuncs(L, functions, 0);
    return 1;
}
