# epaths is tested as scripts use it: from outside, by its output and its exit status.
if(TARGET epaths)
    find_package(Python3 REQUIRED COMPONENTS Interpreter)
    add_test(NAME cli COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/cli_test.py)
    add_test(NAME cli_motion COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/motion_test.py)
    set_tests_properties(cli cli_motion PROPERTIES ENVIRONMENT "EPATHS=$<TARGET_FILE:epaths>")
endif()
