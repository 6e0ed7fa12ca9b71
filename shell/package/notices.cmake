# Joe and Kuo's licence asks that binaries carry its notice. It is the comment that opens their table.
# The file is called `copyright` because slim Debian systems drop all else under share/doc.
file(GLOB_RECURSE table ${PROJECT_SOURCE_DIR}/plugins/joe_kuo.inc)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(READ "${table}" notice)
if(NOT notice MATCHES "(Copyright \\(c\\)[^/]*and/or[^/]*) \\*/")
    message(FATAL_ERROR "${table} does not open with Joe and Kuo's notice")
endif()
string(REGEX REPLACE "\n \\* ?" "\n" notice "${CMAKE_MATCH_1}")
file(WRITE ${PROJECT_BINARY_DIR}/share/doc/surro/copyright
    "surro's Sobol' sequence uses the direction numbers new-joe-kuo-6.21201 of S. Joe and F. Y. Kuo.\n"
    "This notice covers those numbers only.\n\n${notice}\n")
install(FILES ${PROJECT_BINARY_DIR}/share/doc/surro/copyright DESTINATION share/doc/surro)
