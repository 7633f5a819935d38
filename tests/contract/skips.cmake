# Without the data sets, the tests that need them are skipped, and the rest of their suite runs.
cmake_minimum_required(VERSION 3.21)
set(ENV{ENGINE_PATHS_DATA} ${CMAKE_CURRENT_LIST_DIR}/absent)

function(expect status pattern)
    execute_process(COMMAND ${SUITE} ${ARGN} RESULT_VARIABLE result OUTPUT_VARIABLE output)
    if(NOT result EQUAL status OR NOT output MATCHES "${pattern}")
        message(FATAL_ERROR "${ARGN} gave ${result}, not ${status} and '${pattern}':\n${output}")
    endif()
endfunction()

expect(77 " 0 passed" --test-suite=real_data)
expect(77 "skipped: no data file" --test-suite=real_data --no-skip)
expect(0 " 1 passed" "--test-case=*real circuits*,the checksum*")
