cmake_minimum_required(VERSION 3.21)
project(runtime_user LANGUAGES CXX)

find_package(engine_paths 1.0 REQUIRED)
add_executable(runtime_user main.cpp)
target_link_libraries(runtime_user PRIVATE engine_paths::engine_paths)
