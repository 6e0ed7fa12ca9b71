# The core's headers and the toolkit's share a folder, so the build tree has a link for each entry.
if(IS_SYMLINK ${PROJECT_BINARY_DIR}/include/surro)
    file(REMOVE ${PROJECT_BINARY_DIR}/include/surro)
endif()
function(surro_install_headers folder)
    file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder} ${folder}/surro/*)
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/surro)
    foreach(entry IN LISTS entries)
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/${entry} ${PROJECT_BINARY_DIR}/include/${entry} SYMBOLIC)
    endforeach()
    install(DIRECTORY ${folder}/surro DESTINATION include)
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
add_library(surro SHARED ${sources})
target_include_directories(surro PUBLIC include PRIVATE src)
target_compile_definitions(surro PRIVATE SURRO_VERSION="${PROJECT_VERSION}")
target_link_libraries(surro PRIVATE PkgConfig::JANSSON OpenMP::OpenMP_C Threads::Threads ${CMAKE_DL_LIBS} m)
target_link_options(surro PRIVATE
    "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map" LINKER:-z,nodelete)
set_target_properties(surro PROPERTIES
    C_VISIBILITY_PRESET default
    VERSION 1.1.0 # of the ABI: raise the middle number when it grows
    SOVERSION 1
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

include(CMakePackageConfigHelpers)
set(package_folder ${PROJECT_BINARY_DIR}/lib/cmake/surro)
configure_file(surro-config.cmake ${package_folder}/surro-config.cmake COPYONLY)
write_basic_package_version_file(${package_folder}/surro-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(surro.pc.in ${PROJECT_BINARY_DIR}/lib/pkgconfig/surro.pc @ONLY)

install(TARGETS surro LIBRARY DESTINATION lib)
install(DIRECTORY ${PROJECT_BINARY_DIR}/lib/cmake ${PROJECT_BINARY_DIR}/lib/pkgconfig DESTINATION lib)
surro_install_headers(include)
