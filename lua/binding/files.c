/* Tables and models to and from files. */
#include "binding.h"

#include <string.h>
#include <sys/stat.h>

static bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

static const char *path_to_read(lua_State *L, int index)
{
    const char *path = check_text(L, index);
    return is_standard_stream(path) ? "/dev/stdin" : path;
}

/* read(path, options) -> matrix, a matrix with the line of each row, has_header, units by name */
static int read_table(lua_State *L)
{
    lua_settop(L, 2);
    surro_context *ctx = context_of(L);
    const char *path = check_text(L, 1);
    const surro_value *options = to_value(L, 2, push_scratch(L));
    box *held = push_box(L, MATRIX_TYPE), *places = push_box(L, MATRIX_TYPE);
    surro_table table;
    check(L, is_standard_stream(path)
                 ? surro_table_scan(ctx, &held->pool, stdin, "standard input", options, &table)
                 : surro_table_read(ctx, &held->pool, path, options, &table));
    const surro_matrix lines = surro_matrix_new(&places->pool, table.matrix.rows, 1);
    for (size_t i = 0; i < lines.rows; i++) lines.values[i] = (double)table.lines[i];
    seal_matrix(L, held, table.matrix);
    seal_matrix(L, places, lines);
    lua_pushboolean(L, table.has_header);
    lua_newtable(L);
    for (size_t j = 0; j < table.matrix.columns; j++)
        if (*surro_table_unit(&table, j))
            set_text(L, table.matrix.names[j], surro_table_unit(&table, j));
    return 4;
}

static int write_table(lua_State *L)
{
    const surro_matrix *m = check_matrix(L, 1);
    const char *path = check_text(L, 2);
    check(L, is_standard_stream(path) ? surro_table_print(context_of(L), stdout, m)
                                      : surro_table_write(context_of(L), path, m));
    return 0;
}

/* replace_file(path, text) */
static int replace_file(lua_State *L)
{
    size_t length = 0;
    const char *path = check_text(L, 1), *text = luaL_checklstring(L, 2, &length);
    if (!is_standard_stream(path)) check(L, surro_replace_file(context_of(L), path, text, length));
    else if (fwrite(text, 1, length, stdout) < length) fail(L, "cannot write to standard output");
    return 0;
}

static int save_model(lua_State *L)
{
    check(L, surro_model_save(context_of(L), check_model(L, 1), check_text(L, 2)));
    return 0;
}

static int load_model(lua_State *L)
{
    const char *path = path_to_read(L, 1);
    box *held = push_box(L, MODEL_TYPE);
    const surro_model *model = NULL;
    check(L, surro_model_load(context_of(L), &held->pool, path, &model));
    seal_box(L, held, model);
    return 1;
}

/* same_file(written, read): whether both are one regular file. */
static int same_file(lua_State *L)
{
    struct stat a, b;
    lua_pushboolean(L, stat(check_text(L, 1), &a) == 0 && stat(path_to_read(L, 2), &b) == 0 &&
                           S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino);
    return 1;
}

const luaL_Reg file_functions[] = {
    {"replace_file", replace_file},
    {"read", read_table},
    {"write", write_table},
    {"save", save_model},
    {"load", load_model},
    {"same_file", same_file},
    {NULL, NULL},
};
