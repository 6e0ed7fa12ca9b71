/* The Lua modules that are part of the program. */
#ifndef MODULES_H
#define MODULES_H

#include <lua.h>

int open_editor(lua_State *L);  /* surro_shell.editor: reading lines */
int open_signals(lua_State *L); /* surro_shell.signals: Ctrl-C */

#endif
