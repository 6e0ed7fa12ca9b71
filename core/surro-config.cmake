# find_package(surro) gives:
#   surro::surro                       the library, with its headers
#   surro::toolkit                     that, and the numerics for plugins
#   surro::program                     the surro program
#   surro_add_plugin(NAME SOURCE...)   builds the plugin NAME.so, with the toolkit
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
    add_library(surro::toolkit SHARED IMPORTED)
    set_target_properties(surro::toolkit PROPERTIES
        IMPORTED_LOCATION "${surro_PREFIX}/lib/libsurro-toolkit.so.1"
        IMPORTED_SONAME libsurro-toolkit.so.1
        # For the loops of a stationary kernel to be vectorised. None changes a result.
        INTERFACE_COMPILE_OPTIONS "-fopenmp-simd;-fno-math-errno;-fno-trapping-math"
        INTERFACE_LINK_LIBRARIES "surro::surro;m")
    add_executable(surro::program IMPORTED)
    set_target_properties(surro::program PROPERTIES IMPORTED_LOCATION "${surro_PREFIX}/bin/surro")
endif()

function(surro_add_plugin name)
    # The target has a name of its own, since CMake keeps some, such as "test".
    add_library(${name}_plugin MODULE ${ARGN})
    target_link_libraries(${name}_plugin PRIVATE surro::toolkit)
    set_target_properties(${name}_plugin PROPERTIES PREFIX "" OUTPUT_NAME ${name} C_VISIBILITY_PRESET hidden)
endfunction()
