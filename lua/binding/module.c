#include "binding.h"

int luaopen_surro_core(lua_State *L)
{
    static const luaL_Reg *const parts[] = {
        host_functions,       value_functions,         matrix_functions,    file_functions,
        model_functions,      study_functions,         registry_functions,  register_functions,
        probe_functions,      triangulation_functions, posterior_functions, runner_functions,
        disk_functions,       export_functions,        analysis_functions,  check_functions,
        arithmetic_functions, row_functions,           statistic_functions, linalg_functions,
        random_functions,     json_functions,          term_functions,      part_functions,
        job_functions};
    luaL_checkversion(L);
    open_host(L);
    lua_newtable(L);
    for (size_t i = 0; i < sizeof parts / sizeof(const luaL_Reg *); i++)
        luaL_setfuncs(L, parts[i], 0);
    define_box_types(L);
    set_text(L, "version", surro_version());
    return 1;
}
