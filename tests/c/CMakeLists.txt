if(NOT TARGET engine_paths_c)
    return()
endif()
engine_paths_add_suite(c engine_paths::c)

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    add_test(NAME c_exports COMMAND ${CMAKE_COMMAND}
        -D NM=${CMAKE_NM} -D LIBRARY=$<TARGET_FILE:engine_paths_c>
        -D HEADER=${PROJECT_SOURCE_DIR}/engine_paths/include/engine_paths/engine_paths.h
        -P ${CMAKE_CURRENT_SOURCE_DIR}/exports.cmake)
endif()
