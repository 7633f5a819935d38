# Takes engine_paths from the git repository ENGINE_PATHS_URL if that is set, or else from an
# installed package.
macro(get_engine_paths)
    if(ENGINE_PATHS_URL)
        include(FetchContent)
        FetchContent_Declare(engine_paths
            GIT_REPOSITORY ${ENGINE_PATHS_URL} GIT_TAG ${ENGINE_PATHS_TAG})
        FetchContent_MakeAvailable(engine_paths)
    else()
        find_package(engine_paths 1.0 REQUIRED COMPONENTS ${ARGN})
    endif()
    if(NOT EXISTS ${ENGINE_PATHS_SHADER_DIR}/track.glsl)
        message(FATAL_ERROR "track.glsl is not in ${ENGINE_PATHS_SHADER_DIR}")
    endif()
endmacro()
