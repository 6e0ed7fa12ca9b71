add_executable(surro_shell main.c editor.c signals.c)
target_link_libraries(surro_shell PRIVATE surro PkgConfig::LUA PkgConfig::LIBEDIT)
add_dependencies(surro_shell surro_lua surro_plugins)
set_target_properties(surro_shell PROPERTIES
    OUTPUT_NAME surro
    INSTALL_RPATH $ORIGIN/../lib
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

set(man_page ${PROJECT_BINARY_DIR}/share/man/man1/surro.1)
file(GLOB commands CONFIGURE_DEPENDS surro_shell/*.lua surro_shell/commands/*.lua)
add_custom_command(OUTPUT ${man_page}
    COMMAND surro_shell ${CMAKE_CURRENT_SOURCE_DIR}/package/man.lua ${man_page}
    DEPENDS package/man.lua ${commands}
    VERBATIM)
add_custom_target(surro_man ALL DEPENDS ${man_page})

install(TARGETS surro_shell RUNTIME DESTINATION bin)
install(FILES ${man_page} DESTINATION share/man/man1)
install(FILES package/surro.bash DESTINATION share/bash-completion/completions RENAME surro)
surro_install_folder(surro_shell share/lua/5.4)
surro_install_folder(templates share/surro)
