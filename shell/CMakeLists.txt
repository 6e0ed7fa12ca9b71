add_executable(surro_shell main.c terminal.c)
target_link_libraries(surro_shell PRIVATE surro PkgConfig::LUA PkgConfig::LIBEDIT)
add_dependencies(surro_shell surro_lua surro_plugins)
set_target_properties(surro_shell PROPERTIES
    OUTPUT_NAME surro
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/surro_shell ${PROJECT_BINARY_DIR}/share/lua/5.4/surro_shell SYMBOLIC)
