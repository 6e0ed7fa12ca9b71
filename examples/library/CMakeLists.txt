cmake_minimum_required(VERSION 3.18)
project(study LANGUAGES C)

find_package(surro REQUIRED)
add_executable(study study.c)
target_link_libraries(study PRIVATE surro::surro m)
