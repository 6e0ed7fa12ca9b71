cmake_minimum_required(VERSION 3.18)
project(@NAME@ LANGUAGES C)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

# The hint is the surro that made this folder; -DCMAKE_PREFIX_PATH=... names another.
find_package(surro REQUIRED HINTS [==[@PREFIX@]==])
surro_add_plugin(@NAME@ @NAME@.c)

enable_testing()
add_test(NAME conformance COMMAND surro::program check-plugin $<TARGET_FILE:@NAME@_plugin>)
add_test(NAME test.lua COMMAND surro::program ${PROJECT_SOURCE_DIR}/test.lua $<TARGET_FILE:@NAME@_plugin>)
