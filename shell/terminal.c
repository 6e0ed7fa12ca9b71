#include "terminal.h"

#include <editline/readline.h>
#include <lauxlib.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <surro/context.h>
#include <unistd.h>

/* A signal handler can reach only statics. */
static lua_State *interrupted_state;
static surro_context *interrupted_context;
static volatile sig_atomic_t was_interrupted, presses, last_signal;

static void raise_interrupt(lua_State *L, lua_Debug *frame)
{
    (void)frame;
    lua_sethook(L, NULL, 0, 0);
    lua_pushliteral(L, "interrupted");
    lua_error(L);
}

/* Both calls only store to a variable, and their documentation allows them in a handler. The hook
 * does not reach into a coroutine, so a fifth press ends the program. */
static void stop_work(int number)
{
    if (++presses == 4 || number == SIGTERM) (void)signal(number, SIG_DFL);
    last_signal = number;
    surro_set_cancelled(interrupted_context, true);
    lua_sethook(interrupted_state, raise_interrupt, LUA_MASKCOUNT, 1);
}

static void drop_line(int number)
{
    (void)number;
    was_interrupted = 1;
}

/* Without SA_RESTART, so that a read returns. */
static struct sigaction handle(int number, void (*handler)(int))
{
    const struct sigaction action = {.sa_handler = handler};
    struct sigaction before;
    sigaction(number, &action, &before);
    return before;
}

/* call(context, f) -> as pcall; Ctrl-C or SIGTERM makes f fail with "interrupted". */
static int call(lua_State *L)
{
    luaL_checktype(L, 1, LUA_TLIGHTUSERDATA);
    lua_settop(L, 2);
    presses = last_signal = 0;
    interrupted_state = L;
    interrupted_context = lua_touserdata(L, 1);
    const struct sigaction before = handle(SIGINT, stop_work);
    const struct sigaction before_term = handle(SIGTERM, stop_work);
    const int status = lua_pcall(L, 0, LUA_MULTRET, 0);
    sigaction(SIGINT, &before, NULL);
    sigaction(SIGTERM, &before_term, NULL);
    lua_sethook(L, NULL, 0, 0);
    surro_set_cancelled(interrupted_context, false);
    luaL_checkstack(L, 1, NULL);
    lua_pushboolean(L, status == LUA_OK);
    lua_replace(L, 1);
    return lua_gettop(L);
}

/* pass_on_signal(also Ctrl-C): if one stopped the last call, the program ends by it, so that a
 * shell loop around it ends too. */
static int pass_on_signal(lua_State *L)
{
    if (last_signal == SIGTERM || (last_signal && lua_toboolean(L, 1))) {
        (void)fflush(NULL);
        (void)signal(last_signal, SIG_DFL);
        (void)raise(last_signal);
    }
    return 0;
}

/* read_line(prompt) -> the line; false after Ctrl-C; nil at the end of the input */
static int read_line(lua_State *L)
{
    const char *prompt = luaL_checkstring(L, 1);
    (void)setlocale(LC_CTYPE, ""); /* libedit needs it for UTF-8; numbers are not affected */
    was_interrupted = 0;
    const struct sigaction before = handle(SIGINT, drop_line);
    char *line = readline(prompt);
    sigaction(SIGINT, &before, NULL);
    if (line && *line) add_history(line);
    if (was_interrupted) lua_pushboolean(L, false);
    else lua_pushstring(L, line);
    free(line);
    return 1;
}

static int is_interactive(lua_State *L)
{
    lua_pushboolean(L, isatty(STDIN_FILENO) && isatty(STDOUT_FILENO));
    return 1;
}

int open_terminal(lua_State *L)
{
    static const luaL_Reg functions[] = {{"call", call},
                                         {"pass_on_signal", pass_on_signal},
                                         {"read_line", read_line},
                                         {"is_interactive", is_interactive},
                                         {NULL, NULL}};
    lua_newtable(L);
    luaL_setfuncs(L, functions, 0);
    return 1;
}
