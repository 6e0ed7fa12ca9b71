# The insides of plugins that C tests reach into.
add_library(plugin_parts STATIC)
target_link_libraries(plugin_parts PRIVATE model_kriging_code model_chaos_code triangulation_delaunay_code PUBLIC surro_toolkit)
target_include_directories(plugin_parts PUBLIC ../plugins)

# Every NAME_test.c and NAME_test.lua is a TAP test.
file(GLOB_RECURSE tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c *_test.lua)
foreach(test IN LISTS tests)
    if(test MATCHES "\\.c$")
        get_filename_component(name ${test} NAME_WE)
        add_executable(${name} ${test} support/tap.c)
        target_include_directories(${name} PRIVATE .)
        target_link_libraries(${name} PRIVATE plugin_parts PkgConfig::OPENBLAS OpenMP::OpenMP_C)
    endif()
    add_test(NAME ${test} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/support/run-one ${CMAKE_CURRENT_SOURCE_DIR}/${test})
    set_tests_properties(${test} PROPERTIES ENVIRONMENT SURRO_BUILD_DIR=${PROJECT_BINARY_DIR})
endforeach()

# Plugins such as a user might write, well or badly.
file(GLOB fixtures CONFIGURE_DEPENDS fixtures/plugins/*.c)
foreach(fixture IN LISTS fixtures)
    get_filename_component(name ${fixture} NAME_WE)
    add_library(fixture_${name} MODULE ${fixture})
    target_link_libraries(fixture_${name} PRIVATE surro m)
    set_target_properties(fixture_${name} PROPERTIES
        PREFIX ""
        OUTPUT_NAME ${name}
        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/plugins)
endforeach()

# Other builds only compile the fuzz targets, so that they stay current.
foreach(target IN ITEMS table model)
    if(SURRO_FUZZ)
        add_executable(fuzz_${target} fuzz/${target}.c)
        target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
    else()
        add_library(fuzz_${target} OBJECT fuzz/${target}.c)
    endif()
    target_link_libraries(fuzz_${target} PRIVATE surro m)
    add_dependencies(fuzz_${target} surro_plugins)
endforeach()

# The floor is what this very machine allows, so it alone is compiled for it.
add_executable(bench_floor EXCLUDE_FROM_ALL bench/floor.c)
target_compile_options(bench_floor PRIVATE -march=native -O3)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64") # some processors' tuning stops at half the width
    target_compile_options(bench_floor PRIVATE -mprefer-vector-width=512)
endif()
target_link_libraries(bench_floor PRIVATE surro PkgConfig::OPENBLAS PkgConfig::LAPACKE OpenMP::OpenMP_C m)

file(GLOB parser ${PROJECT_SOURCE_DIR}/core/src/files/numbers.c ${PROJECT_SOURCE_DIR}/core/src/base/text.c)
add_executable(bench_stand_ins EXCLUDE_FROM_ALL bench/stand_ins.c ${parser})
target_include_directories(bench_stand_ins PRIVATE ${PROJECT_SOURCE_DIR}/core/src)
target_link_libraries(bench_stand_ins PRIVATE surro_toolkit PkgConfig::OPENBLAS PkgConfig::LAPACKE)
