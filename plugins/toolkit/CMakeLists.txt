file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(surro_toolkit SHARED ${sources})
# The other headers here are for the bundled plugins alone, and are not installed.
target_include_directories(surro_toolkit PUBLIC include .)
target_compile_options(surro_toolkit PUBLIC -fopenmp-simd PRIVATE -fno-semantic-interposition)
target_link_libraries(surro_toolkit PUBLIC surro m PRIVATE PkgConfig::OPENBLAS PkgConfig::LAPACKE PkgConfig::NLOPT)
target_link_options(surro_toolkit PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:-Bsymbolic-functions)
set_target_properties(surro_toolkit PROPERTIES
    OUTPUT_NAME surro-toolkit
    C_VISIBILITY_PRESET default
    VERSION 1.0.0 # of the ABI: raise the middle number when it grows
    SOVERSION 1
    INSTALL_RPATH $ORIGIN
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

configure_file(surro-toolkit.pc.in ${PROJECT_BINARY_DIR}/lib/pkgconfig/surro-toolkit.pc @ONLY)
install(TARGETS surro_toolkit LIBRARY DESTINATION lib)
surro_install_headers(include)
