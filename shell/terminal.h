/* The Lua module surro_shell.terminal: line editing and Ctrl-C. */
#ifndef TERMINAL_H
#define TERMINAL_H

#include <lua.h>

int open_terminal(lua_State *L);

#endif
