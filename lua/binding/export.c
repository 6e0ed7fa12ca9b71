/* Models as C. */
#include "binding.h"

#include <string.h>

/* export(model, path, prefix or nil, positions of outputs or nil) */
static int export_model(lua_State *L)
{
    lua_settop(L, 4);
    surro_context *ctx = context_of(L);
    const surro_model *model = check_model(L, 1);
    const char *path = check_text(L, 2), *prefix = lua_isnil(L, 3) ? NULL : check_text(L, 3);
    surro_pool *scratch = push_scratch(L);
    const size_t count = lua_istable(L, 4) ? lua_rawlen(L, 4) : 0;
    size_t *outputs = lua_istable(L, 4) ? SURRO_NEW(scratch, size_t, count) : NULL;
    check_pool(L, scratch);
    for (size_t j = 0; outputs && j < count; j++) {
        lua_rawgeti(L, 4, (lua_Integer)j + 1);
        outputs[j] = check_position(L, lua_gettop(L), surro_model_y(model)->columns, "output");
        lua_pop(L, 1);
    }
    if (strcmp(path, "-") != 0) {
        check(L, surro_model_export(ctx, model, prefix, outputs, count, path));
        return 0;
    }
    const char *text = NULL;
    check(L, surro_model_to_c(ctx, scratch, model, prefix, outputs, count, &text));
    if (fputs(text, stdout) < 0 || fflush(stdout) != 0) fail(L, "cannot write to standard output");
    return 0;
}

const luaL_Reg export_functions[] = {
    {"export", export_model},
    {NULL, NULL},
};
