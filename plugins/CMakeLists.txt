file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.c)
add_library(surro_support STATIC ${support_sources})
target_include_directories(surro_support PUBLIC support)
target_compile_options(surro_support PUBLIC -fopenmp-simd)
target_link_libraries(surro_support PUBLIC surro PkgConfig::OPENBLAS PkgConfig::LAPACKE PkgConfig::NLOPT
    PkgConfig::QHULL m)

add_custom_target(surro_plugins)

# Each KIND/NAME.c, or folder KIND/NAME of C files, is one plugin.
file(GLOB plugins CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*)
list(FILTER plugins INCLUDE REGEX "^[a-z]+/[a-z0-9_]+(\\.c)?$")
list(FILTER plugins EXCLUDE REGEX "^support/")
foreach(plugin IN LISTS plugins)
    string(REGEX REPLACE "^([a-z]+)/([a-z0-9_]+).*" "\\1_\\2" name ${plugin})
    set(sources ${plugin})
    if(IS_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${plugin})
        file(GLOB sources CONFIGURE_DEPENDS ${plugin}/*.c)
    endif()
    add_library(${name} MODULE ${sources})
    target_link_libraries(${name} PRIVATE surro_support)
    target_link_options(${name} PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
    set_target_properties(${name} PROPERTIES
        PREFIX ""
        INSTALL_RPATH $ORIGIN/../..
        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/surro/plugins)
    install(TARGETS ${name} LIBRARY DESTINATION lib/surro/plugins)
    add_dependencies(surro_plugins ${name})
    list(APPEND plugin_files ${PROJECT_BINARY_DIR}/lib/surro/plugins/${name}.so)
endforeach()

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
