if(NOT TARGET epaths-demo)
    return()
endif()
include(${PROJECT_SOURCE_DIR}/third_party/stb.cmake)
engine_paths_add_suite(editor epaths_editor_model PkgConfig::stb)
target_compile_definitions(test_editor PRIVATE DEMO="$<TARGET_FILE:epaths-demo>")
add_dependencies(test_editor epaths-demo)
# The warehouse scene writes its map there.
set_tests_properties(editor PROPERTIES ENVIRONMENT XDG_STATE_HOME=${CMAKE_CURRENT_BINARY_DIR}/state)

add_executable(epaths-editor-bench EXCLUDE_FROM_ALL bench/drag_bench.cpp)
engine_paths_configure(epaths-editor-bench)
target_link_libraries(epaths-editor-bench PRIVATE epaths_editor_model)

# These suites are skipped unless asked for, since they take over a display's mouse and keys.
find_program(XVFB_RUN xvfb-run)
find_program(XDOTOOL xdotool)
if(NOT XVFB_RUN OR NOT XDOTOOL)
    message(STATUS "Without xvfb-run and xdotool, the editor's window is not tested")
    return()
endif()
set(display 140)
foreach(suite pictures input road_job shot_job mission_job pictures_real_data)
    add_test(NAME editor_${suite} COMMAND ${XVFB_RUN} -n ${display} -a -s "-noreset -screen 0 1280x800x24"
             $<TARGET_FILE:test_editor> --no-skip --test-suite=${suite})
    # Mesa keeps allocations until the process ends.
    set_tests_properties(editor_${suite} PROPERTIES
        TIMEOUT 600 SKIP_RETURN_CODE 77 ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)
    math(EXPR display "${display} + 20")
endforeach()
