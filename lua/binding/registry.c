/* The loaded methods and their declarations. */
#include "binding.h"

static int kinds(lua_State *L)
{
    lua_newtable(L);
    for (int kind = 0; surro_kind_name((surro_kind)kind); kind++) {
        lua_pushstring(L, surro_kind_name((surro_kind)kind));
        lua_rawseti(L, -2, kind + 1);
    }
    return 1;
}

static void push_options(lua_State *L, const surro_option *options)
{
    lua_newtable(L);
    for (size_t i = 0; options[i].name; i++) {
        lua_newtable(L);
        set_text(L, "name", options[i].name);
        set_text(L, "type", surro_option_type_name(options[i].type));
        set_text(L, "default", options[i].default_value);
        set_text(L, "range", options[i].range);
        set_text(L, "help", options[i].help);
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
}

static int methods(lua_State *L)
{
    const surro_context *ctx = context_of(L);
    lua_newtable(L);
    for (size_t i = 0; i < surro_method_count(ctx); i++) {
        const surro_method *method = surro_method_at(ctx, i);
        lua_newtable(L);
        set_text(L, "kind", surro_kind_name(method->kind));
        set_text(L, "name", method->name);
        set_text(L, "summary", method->summary);
        set_text(L, "examples", method->examples);
        set_text(L, "file", surro_method_origin(method));
        push_options(L, method->options);
        lua_setfield(L, -2, "options");
        lua_rawseti(L, -2, (lua_Integer)i + 1);
    }
    return 1;
}

/* resolve(kind, spec) -> the checked spec with its defaults */
static int resolve(lua_State *L)
{
    lua_settop(L, 2);
    surro_pool *scratch = push_scratch(L);
    surro_kind kind = SURRO_MODEL;
    surro_instance instance;
    check(L, surro_find_kind(context_of(L), check_text(L, 1), &kind));
    check(L, surro_resolve(context_of(L), scratch, kind, to_value(L, 2, scratch), &instance));
    push_value(L, instance.options);
    return 1;
}

static int load_plugin(lua_State *L)
{
    check(L, surro_load_plugin(context_of(L), check_text(L, 1)));
    return 0;
}

const luaL_Reg registry_functions[] = {
    {"kinds", kinds}, {"methods", methods}, {"resolve", resolve}, {"load_plugin", load_plugin},
    {NULL, NULL},
};
