include(${PROJECT_SOURCE_DIR}/third_party/doctest.cmake)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
engine_paths_configure(test_support)
target_include_directories(test_support PUBLIC . ${PROJECT_SOURCE_DIR}/engine_paths/src)
target_link_libraries(test_support PUBLIC engine_paths doctest::doctest)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
set_source_files_properties(support/real_data.cpp PROPERTIES
    COMPILE_DEFINITIONS "PROJECT_DIR=\"${PROJECT_SOURCE_DIR}\"")
# These need doctest's runner. Kept apart, programs with a main() of their own can link the rest.
set_source_files_properties(support/sample_paths.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(support/main.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)

# Makes the suite test_<folder> from tests/<folder>/*.cpp. Further arguments are libraries.
# It runs under the command in `suite_launcher`, if the caller sets that.
function(engine_paths_add_suite folder)
    file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/${folder}/*.cpp)
    add_executable(test_${folder} ${sources})
    engine_paths_configure(test_${folder})
    target_link_libraries(test_${folder} PRIVATE test_support ${ARGN})
    set_target_properties(test_${folder} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    # Test code is long and runs once: it is compiled as one unit, and not optimised.
    target_compile_options(test_${folder} PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
    set(command test_${folder})
    if(suite_launcher)
        set(command ${suite_launcher} $<TARGET_FILE:test_${folder}>)
    endif()
    # Tests of the data sets are a CTest test of their own, so that their skip hides no others.
    set(data_tests "")
    foreach(source IN LISTS sources)
        file(STRINGS ${source} marked REGEX "NEEDS_REAL_DATA")
        string(APPEND data_tests "${marked}")
    endforeach()
    if(NOT data_tests STREQUAL "")
        add_test(NAME ${folder}_real_data COMMAND ${command} --test-suite=real_data)
        set_tests_properties(${folder}_real_data PROPERTIES SKIP_RETURN_CODE 77)
        list(APPEND command --test-suite-exclude=real_data)
    endif()
    add_test(NAME ${folder} COMMAND ${command})
    set_tests_properties(${folder} PROPERTIES SKIP_RETURN_CODE 77)
endfunction()

foreach(folder numerics path fit curves taut relaxed query mesh motion track)
    engine_paths_add_suite(${folder})
endforeach()

# Suites that need more than the core say so themselves.
foreach(folder io world cli editor c realtime gpu docs stress fuzz compatibility saved_shapes contract bits)
    add_subdirectory(${folder})
endforeach()
