# The stored hash, for the library as built, and on x86-64 for a copy that may use fused
# multiply-adds. tests/platforms/check runs these with other compilers and CPUs.
function(add_bits_test name)
    add_executable(test_${name} portable_bits.cpp ${ARGN})
    engine_paths_configure(test_${name})
    set_target_properties(test_${name} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    add_test(NAME ${name} COMMAND test_${name}
             ${PROJECT_SOURCE_DIR}/tests/compatibility/version1.track
             ${PROJECT_SOURCE_DIR}/tests/compatibility/version2.track)
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

add_bits_test(bits)
target_link_libraries(test_bits PRIVATE engine_paths)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    get_target_property(runtime_sources engine_paths RUNTIME_SOURCES)
    add_library(haswell_runtime OBJECT ${runtime_sources})
    engine_paths_configure(haswell_runtime)
    target_compile_options(haswell_runtime PRIVATE -march=haswell)
    target_include_directories(haswell_runtime
        PUBLIC ${PROJECT_SOURCE_DIR}/engine_paths/include
        PRIVATE ${PROJECT_SOURCE_DIR}/engine_paths/src)
    target_link_libraries(haswell_runtime PUBLIC glm::glm)
    set_target_properties(haswell_runtime PROPERTIES
        UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)

    add_bits_test(bits_haswell)
    target_link_libraries(test_bits_haswell PRIVATE haswell_runtime)
    target_compile_definitions(test_bits_haswell PRIVATE NEEDS_HASWELL)
    add_dependencies(test_bits test_bits_haswell)
endif()
