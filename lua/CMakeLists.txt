# The module surro.core. It takes Lua's functions from whichever program loads it.
file(GLOB sources CONFIGURE_DEPENDS binding/*.c)
add_library(surro_lua MODULE ${sources})
target_include_directories(surro_lua PRIVATE ${LUA_INCLUDE_DIRS})
target_link_libraries(surro_lua PRIVATE surro_toolkit PkgConfig::LAPACKE PkgConfig::JANSSON OpenMP::OpenMP_C)
set_target_properties(surro_lua PROPERTIES
    PREFIX ""
    OUTPUT_NAME core
    INSTALL_RPATH $ORIGIN/../../..
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/lua/5.4/surro)

install(TARGETS surro_lua LIBRARY DESTINATION lib/lua/5.4/surro)
surro_install_folder(surro share/lua/5.4)
