add_subdirectory(toolkit)
add_custom_target(surro_plugins)

# Each KIND/NAME.c, or folder KIND/NAME of C files, is one plugin. A family may have methods of other kinds.
file(GLOB plugins CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*)
list(FILTER plugins INCLUDE REGEX "^[a-z]+/[a-z0-9_]+(\\.c)?$")
list(FILTER plugins EXCLUDE REGEX "^toolkit/")
foreach(plugin IN LISTS plugins)
    string(REGEX REPLACE "^([a-z]+)/([a-z0-9_]+).*" "\\1_\\2" name ${plugin})
    set(sources ${plugin})
    if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${plugin})
        file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${plugin}/*.c)
        list(FILTER sources EXCLUDE REGEX "/supervisor/supervisor\\.c$")
    endif()
    add_library(${name}_code OBJECT ${sources}) # which tests link too
    target_link_libraries(${name}_code PUBLIC surro_toolkit)
    add_library(${name} MODULE)
    target_link_libraries(${name} PRIVATE ${name}_code)
    target_link_options(${name} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
    set_target_properties(${name} PROPERTIES
        PREFIX ""
        INSTALL_RPATH $ORIGIN/../..
        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/surro/plugins)
    install(TARGETS ${name} LIBRARY DESTINATION lib/surro/plugins)
    add_dependencies(surro_plugins ${name})
    list(APPEND plugin_files ${PROJECT_BINARY_DIR}/lib/surro/plugins/${name}.so)
endforeach()

target_link_libraries(model_kl_code PUBLIC PkgConfig::LAPACKE)
target_link_libraries(triangulation_delaunay_code PUBLIC PkgConfig::QHULL)

# The local runner starts this program, which it finds beside itself.
add_executable(runner_local_supervisor runner/local/supervisor/supervisor.c)
target_include_directories(runner_local_supervisor PRIVATE ${PROJECT_SOURCE_DIR}/core/include)
set_target_properties(runner_local_supervisor PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/surro/plugins)
add_dependencies(runner_local runner_local_supervisor)
install(TARGETS runner_local_supervisor RUNTIME DESTINATION lib/surro/plugins)

# The loader takes the whole folder, so a plugin whose source is gone must go too.
file(GLOB stale ${PROJECT_BINARY_DIR}/lib/surro/plugins/*.so)
list(REMOVE_ITEM stale ${plugin_files})
if(stale)
    file(REMOVE ${stale})
endif()

# So must those that an earlier release installed, whose methods are now in their families' files.
set(retired model_pce model_pck model_pdd model_pdd_kriging model_blm trend_chaos trend_pdd basis_eigen
    sensitivity_posterior design_sobol_optimal)
foreach(name IN LISTS retired)
    install(CODE "file(REMOVE \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/lib/surro/plugins/${name}.so\")")
endforeach()
