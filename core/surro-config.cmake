# find_package(surro) gives:
#   surro::surro                       the library, with its headers
#   surro::program                     the surro program
#   surro_add_plugin(NAME SOURCE...)   builds the plugin NAME.so
# Every path is found from this file's place, so an installation can be moved.
get_filename_component(surro_PREFIX "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(surro_PREFIX "${surro_PREFIX}/../../.." ABSOLUTE)

if(NOT TARGET surro::surro)
    add_library(surro::surro SHARED IMPORTED)
    set_target_properties(surro::surro PROPERTIES
        IMPORTED_LOCATION "${surro_PREFIX}/lib/libsurro.so.1"
        IMPORTED_SONAME libsurro.so.1
        INTERFACE_INCLUDE_DIRECTORIES "${surro_PREFIX}/include"
        INTERFACE_COMPILE_FEATURES c_std_11)
    add_executable(surro::program IMPORTED)
    set_target_properties(surro::program PROPERTIES IMPORTED_LOCATION "${surro_PREFIX}/bin/surro")
endif()

function(surro_add_plugin name)
    # The target has a name of its own, since CMake keeps some, such as "test".
    add_library(${name}_plugin MODULE ${ARGN})
    target_link_libraries(${name}_plugin PRIVATE surro::surro m)
    set_target_properties(${name}_plugin PROPERTIES PREFIX "" OUTPUT_NAME ${name} C_VISIBILITY_PRESET hidden)
endfunction()
