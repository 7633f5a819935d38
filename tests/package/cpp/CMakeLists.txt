cmake_minimum_required(VERSION 3.21)
project(cpp_user LANGUAGES CXX)

include(../get_engine_paths.cmake)
get_engine_paths(io world)

add_executable(cpp_user main.cpp)
target_link_libraries(cpp_user PRIVATE engine_paths::engine_paths)

if(NOT ENGINE_PATHS_URL)
    add_executable(io_user io.cpp)
    target_link_libraries(io_user PRIVATE engine_paths::io)
    add_executable(world_user world.cpp)
    target_link_libraries(world_user PRIVATE engine_paths::world)
endif()
