# cmake -S . -B build -DCMAKE_PREFIX_PATH=WHERE_SURRO_IS && cmake --build build && ctest --test-dir build
cmake_minimum_required(VERSION 3.18)
project(compressed LANGUAGES C)
if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()

find_package(surro REQUIRED)
surro_add_plugin(compressed compressed.c)

enable_testing()
add_test(NAME conformance COMMAND surro::program check-plugin $<TARGET_FILE:compressed_plugin>)
add_test(NAME test.lua COMMAND surro::program ${PROJECT_SOURCE_DIR}/test.lua $<TARGET_FILE:compressed_plugin>)
