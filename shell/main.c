/* The surro program: a Lua state that finds its modules and runs surro_shell.main. */
#include "modules.h"

#include <errno.h>
#include <lauxlib.h>
#include <limits.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The folder above the one that holds this program. */
static void push_prefix(lua_State *L)
{
    char path[PATH_MAX];
    if (!realpath("/proc/self/exe", path))
        luaL_error(L, "cannot find its own file: %s", strerror(errno));
    for (int level = 0; level < 2; level++) {
        char *slash = strrchr(path, '/');
        if (slash) *slash = '\0';
    }
    lua_pushstring(L, path);
}

/* Ours go first, so that no file in the current folder can stand in for them. */
static void prepend_path(lua_State *L, const char *field, const char *templates)
{
    lua_getglobal(L, "package");
    push_prefix(L);
    luaL_gsub(L, templates, "@", lua_tostring(L, -1));
    lua_getfield(L, -3, field);
    lua_concat(L, 2);
    lua_setfield(L, -3, field);
    lua_pop(L, 2);
}

static int run(lua_State *L)
{
    char *const *argv = lua_touserdata(L, 1);
    luaL_openlibs(L);
    prepend_path(L, "path", "@/share/lua/5.4/?.lua;@/share/lua/5.4/?/init.lua;");
    prepend_path(L, "cpath", "@/lib/lua/5.4/?.so;");
    luaL_requiref(L, "surro_shell.editor", open_editor, 0);
    luaL_requiref(L, "surro_shell.signals", open_signals, 0);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    push_prefix(L);
    lua_setfield(L, -2, "surro_shell.prefix");
    lua_getglobal(L, "require");
    lua_pushliteral(L, "surro_shell.main");
    lua_call(L, 1, 1);
    lua_newtable(L);
    for (int i = 1; argv[0] && argv[i]; i++) {
        lua_pushstring(L, argv[i]);
        lua_rawseti(L, -2, i);
    }
    lua_call(L, 1, 1);
    return 1;
}

int main(int argc, char **argv)
{
    (void)argc;
    lua_State *L = luaL_newstate();
    if (!L) return (void)fputs("surro: out of memory\n", stderr), EXIT_FAILURE;
    lua_pushcfunction(L, run);
    lua_pushlightuserdata(L, argv);
    int status = EXIT_FAILURE;
    if (lua_pcall(L, 1, 1, 0) == LUA_OK) status = (int)lua_tointeger(L, -1);
    else (void)fprintf(stderr, "surro: %s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "failed");
    lua_close(L);
    if (status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout))) {
        (void)fputs("surro: cannot write to standard output\n", stderr);
        return EXIT_FAILURE;
    }
    return status;
}
