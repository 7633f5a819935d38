add_executable(epaths-stress stress.cpp)
engine_paths_configure(epaths-stress)
target_link_libraries(epaths-stress PRIVATE test_support)
set_target_properties(epaths-stress PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
