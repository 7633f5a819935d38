cmake_minimum_required(VERSION 3.21)
project(c_user LANGUAGES C)

include(../get_engine_paths.cmake)
get_engine_paths(c)

add_executable(c_user main.c)
set_target_properties(c_user PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
target_link_libraries(c_user PRIVATE engine_paths::c)
