# A game that builds engine_paths from source, under flags of its own: PARENT_OPTIONS.
cmake_minimum_required(VERSION 3.21)
project(parent LANGUAGES C CXX)

separate_arguments(options UNIX_COMMAND "${PARENT_OPTIONS}")
add_compile_options(${options})
add_link_options(${options})
add_subdirectory(${ENGINE_PATHS_CHECKOUT} engine_paths)

add_executable(caller ${ENGINE_PATHS_CHECKOUT}/tests/contract/programs/caller.cpp)
target_link_libraries(caller PRIVATE engine_paths::engine_paths)

add_executable(bits ${ENGINE_PATHS_CHECKOUT}/tests/bits/portable_bits.cpp)
target_link_libraries(bits PRIVATE engine_paths::engine_paths)
# Its own arithmetic makes the inputs, which must not change.
target_compile_options(bits PRIVATE -fno-fast-math)
