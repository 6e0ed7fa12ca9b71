/* Declaring a method that is written in Lua; methods.c has its slots. */
#include "binding.h"

static const char *get_text(const surro_value *map, const char *key)
{
    return surro_text(surro_get(map, key));
}

static const surro_option *to_options(lua_State *L, surro_pool *pool, const surro_value *list)
{
    static const char *const types[] = {
        [SURRO_OPTION_BOOLEAN] = "boolean", [SURRO_OPTION_INTEGER] = "integer",
        [SURRO_OPTION_NUMBER] = "number",   [SURRO_OPTION_NUMBERS] = "numbers",
        [SURRO_OPTION_CHOICE] = "choice",   [SURRO_OPTION_TEXT] = "text",
        [SURRO_OPTION_TUNABLE] = "tunable"};
    surro_option *options = SURRO_NEW(pool, surro_option, surro_count(list) + 1);
    check_pool(L, pool);
    for (size_t i = 0; i < surro_count(list); i++) {
        const surro_value *given = surro_item(list, i);
        options[i] =
            (surro_option){get_text(given, "name"), SURRO_OPTION_TEXT, get_text(given, "default"),
                           get_text(given, "range"), get_text(given, "help")};
        for (size_t type = 0; type < sizeof types / sizeof *types; type++)
            if (types[type] && surro_is(given, "type", types[type]))
                options[i].type = (surro_option_type)type;
    }
    return options;
}

/* register({ kind, name, summary, options, examples, origin, has_trait }, function) */
static int register_method(lua_State *L)
{
    lua_settop(L, 2);
    luaL_checktype(L, 2, LUA_TFUNCTION);
    surro_pool *pool = &push_box(L, SCRATCH_TYPE)->pool;
    (void)luaL_ref(L, LUA_REGISTRYINDEX); /* for good: a model may outlive the method's name */
    const surro_value *given = to_value(L, 1, pool);
    const char *kind = get_text(given, "kind"), *origin = get_text(given, "origin");
    luaL_argcheck(L, kind && origin, 1, "it has no kind or origin");
    surro_method method = {.name = get_text(given, "name"),
                           .summary = get_text(given, "summary"),
                           .options = to_options(L, pool, surro_get(given, "options")),
                           .examples = get_text(given, "examples")};
    check(L, surro_find_kind(context_of(L), kind, &method.kind));
    make_lua_slots(L, pool, &method, surro_boolean(surro_get(given, "has_trait")));
    check_pool(L, pool);
    check(L, surro_register(context_of(L), &method, origin));
    return 0;
}

const luaL_Reg register_functions[] = {{"register", register_method}, {NULL, NULL}};
