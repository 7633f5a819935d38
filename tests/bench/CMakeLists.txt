include(${PROJECT_SOURCE_DIR}/third_party/libspiro.cmake)
find_package(Threads REQUIRED)

add_executable(epaths-bench
    baselines.cpp heap.cpp main.cpp measure.cpp ratios.cpp runtime.cpp scaling.cpp
    ../support/path_audit.cpp ../support/rooms.cpp ../support/shapes.cpp)
engine_paths_configure(epaths-bench)
# Kept apart, so that no baseline is optimised together with the code that times it.
set_target_properties(epaths-bench PROPERTIES UNITY_BUILD OFF)
target_include_directories(epaths-bench PRIVATE .. ${PROJECT_SOURCE_DIR}/engine_paths/src)
target_link_libraries(epaths-bench PRIVATE engine_paths spiro::spiro Threads::Threads)
