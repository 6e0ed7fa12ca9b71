/* The REPL's line editor, on libedit. */
#include "modules.h"

#include <histedit.h>
#include <langinfo.h>
#include <lauxlib.h>
#include <locale.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define EDITOR_TYPE "surro_shell.editor"
/* These have the terminal mark pasted text, whose tabs are not to complete anything. */
#define MARK_PASTES "\033[?2004h"
#define UNMARK_PASTES "\033[?2004l"

typedef struct editor {
    EditLine *line;
    History *history;
    bool is_pasting;
    /* While a line is read; the function that completes is then third on the stack. */
    lua_State *L;
    const char *prompt;
} editor;

static volatile sig_atomic_t was_interrupted;

static editor *editor_of(EditLine *line)
{
    void *own = NULL;
    el_get(line, EL_CLIENTDATA, &own);
    return own;
}

static const char *give_prompt(EditLine *line)
{
    return editor_of(line)->prompt;
}

/* complete(text before the cursor, columns) -> text to insert, text to show below the line */
static int call_completer(lua_State *L)
{
    const LineInfo *typed = lua_touserdata(L, 2);
    struct winsize size = {0};
    (void)ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    lua_pop(L, 1);
    lua_pushlstring(L, typed->buffer, (size_t)(typed->cursor - typed->buffer));
    lua_pushinteger(L, size.ws_col ? size.ws_col : 80);
    lua_call(L, 2, 2);
    return 2;
}

static unsigned char start_paste(EditLine *line, int key)
{
    (void)key;
    editor_of(line)->is_pasting = true;
    return CC_NORM;
}

static unsigned char end_paste(EditLine *line, int key)
{
    (void)key;
    editor_of(line)->is_pasting = false;
    return CC_NORM;
}

static unsigned char complete(EditLine *line, int key)
{
    (void)key;
    if (editor_of(line)->is_pasting) return el_insertstr(line, "\t") == 0 ? CC_REFRESH : CC_ERROR;
    lua_State *L = editor_of(line)->L;
    unsigned char effect = CC_ERROR;
    lua_pushcfunction(L, call_completer);
    lua_pushvalue(L, 3);
    lua_pushlightuserdata(L, (void *)el_line(line));
    const bool answered = lua_pcall(L, 2, 2, 0) == LUA_OK;
    if (answered && lua_type(L, -2) == LUA_TSTRING && el_insertstr(line, lua_tostring(L, -2)) == 0)
        effect = CC_REFRESH;
    if (answered && lua_type(L, -1) == LUA_TSTRING) {
        (void)printf("\n%s\n", lua_tostring(L, -1));
        effect = CC_REDISPLAY;
    }
    lua_settop(L, 3);
    return effect;
}

static int close_editor(lua_State *L)
{
    editor *own = luaL_checkudata(L, 1, EDITOR_TYPE);
    if (own->line) (void)fputs(UNMARK_PASTES, stdout), el_end(own->line);
    if (own->history) history_end(own->history);
    *own = (editor){0};
    return 0;
}

static editor *check_editor(lua_State *L)
{
    editor *own = luaL_checkudata(L, 1, EDITOR_TYPE);
    luaL_argcheck(L, own->line, 1, "the editor is closed");
    return own;
}

/* libedit drops what its locale cannot read. Numbers are not affected. */
static void accept_utf8(void)
{
    (void)setlocale(LC_CTYPE, "");
    if (strcmp(nl_langinfo(CODESET), "ANSI_X3.4-1968") == 0) (void)setlocale(LC_CTYPE, "C.UTF-8");
}

/* open(lines of history) -> an editor, or nothing unless both ends are a terminal */
static int open_if_terminal(lua_State *L)
{
    const int size = (int)luaL_checkinteger(L, 1);
    if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO)) return 0;
    accept_utf8();
    editor *own = lua_newuserdatauv(L, sizeof *own, 0);
    *own = (editor){el_init("surro", stdin, stdout, stderr), history_init(), .prompt = ""};
    luaL_setmetatable(L, EDITOR_TYPE);
    if (!own->line || !own->history) return luaL_error(L, "out of memory");
    history(own->history, &(HistEvent){0}, H_SETSIZE, size);
    el_set(own->line, EL_CLIENTDATA, own);
    el_set(own->line, EL_PROMPT, give_prompt);
    el_set(own->line, EL_EDITOR, "emacs");
    el_set(own->line, EL_SIGNAL, 1);
    el_set(own->line, EL_HIST, history, own->history);
    el_set(own->line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(own->line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(own->line, EL_BIND, "\\e[3~", "ed-delete-next-char", NULL);
    el_set(own->line, EL_BIND, "\\e[1;5C", "em-next-word", NULL);
    el_set(own->line, EL_BIND, "\\e[1;5D", "ed-prev-word", NULL);
    el_set(own->line, EL_ADDFN, "surro-complete", "complete a name", complete);
    el_set(own->line, EL_ADDFN, "surro-start-paste", "take tabs as text", start_paste);
    el_set(own->line, EL_ADDFN, "surro-end-paste", "let tabs complete", end_paste);
    el_set(own->line, EL_BIND, "\\e[200~", "surro-start-paste", NULL);
    el_set(own->line, EL_BIND, "\\e[201~", "surro-end-paste", NULL);
    (void)fputs(MARK_PASTES, stdout);
    (void)el_source(own->line, NULL); /* the user's ~/.editrc, if there is one */
    el_set(own->line, EL_BIND, "^I", "surro-complete", NULL);
    return 1;
}

static void drop_line(int number)
{
    (void)number;
    was_interrupted = 1;
}

/* editor:read(prompt, complete) -> the line; false after Ctrl-C; nil at the end of the input */
static int read_line(lua_State *L)
{
    editor *own = check_editor(L);
    own->prompt = luaL_checkstring(L, 2);
    own->L = L;
    lua_settop(L, 3);
    was_interrupted = 0;
    struct sigaction before;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = drop_line}, &before);
    const char *text = el_gets(own->line, &(int){0});
    sigaction(SIGINT, &before, NULL);
    own->prompt = "";
    own->is_pasting &= !was_interrupted;
    if (was_interrupted) lua_pushboolean(L, false);
    else if (text)
        lua_pushlstring(L, text, strlen(text) - (*text && text[strlen(text) - 1] == '\n'));
    else lua_pushnil(L);
    return 1;
}

static int remember(lua_State *L)
{
    history(check_editor(L)->history, &(HistEvent){0}, H_ENTER, luaL_checkstring(L, 2));
    return 0;
}

int open_editor(lua_State *L)
{
    static const luaL_Reg methods[] = {
        {"read", read_line}, {"remember", remember}, {"__gc", close_editor}, {NULL, NULL}};
    luaL_newmetatable(L, EDITOR_TYPE);
    luaL_setfuncs(L, methods, 0);
    lua_pushvalue(L, -1);
    lua_setfield(L, -2, "__index");
    lua_pushcfunction(L, open_if_terminal);
    return 1;
}
