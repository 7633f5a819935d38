engine_paths_add_suite(contract)
if(CMAKE_CROSSCOMPILING)
    return()
endif()
add_test(NAME contract_skips COMMAND ${CMAKE_COMMAND} -D SUITE=$<TARGET_FILE:test_track>
         -P ${CMAKE_CURRENT_SOURCE_DIR}/skips.cmake)

find_package(Python3 3.9 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
    message(STATUS "Without Python, the layout and callers' builds are not tested")
    return()
endif()
add_test(NAME contract_layout COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/layout_test.py)

# These link against the library as it is shipped, with the GNU tools.
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF" AND ENGINE_PATHS_INSTALL AND
   CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
    get_target_property(core_libraries engine_paths LINK_LIBRARIES)
    if(core_libraries MATCHES "hwy::hwy")
        include(${PROJECT_SOURCE_DIR}/third_party/highway.cmake)
        set(highway $<TARGET_LINKER_FILE:hwy::hwy>)
    endif()
    add_test(NAME contract_builds COMMAND ${CMAKE_COMMAND} -E env
        CMAKE=${CMAKE_COMMAND} CXX=${CMAKE_CXX_COMPILER} BUILD=${PROJECT_BINARY_DIR}
        LIBRARY=$<TARGET_FILE:engine_paths>
        LIBRARIES=${highway}
        "INCLUDES=$<JOIN:$<TARGET_PROPERTY:test_contract,INCLUDE_DIRECTORIES>,:>"
        ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/build_test.py)
endif()
