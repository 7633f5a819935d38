cmake_minimum_required(VERSION 3.21)
project(engine_paths VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Curvature-continuous paths by true distance, for game engines")

# As a subproject only the core is built, and only GLM is needed.
option(ENGINE_PATHS_BUILD_IO "Build engine_paths::io, the file formats" ${PROJECT_IS_TOP_LEVEL})
option(ENGINE_PATHS_BUILD_C "Build the C API's shared library (a parent: if it links it)" ON)
option(ENGINE_PATHS_BUILD_PROGRAMS "Build epaths and epaths-demo" ${PROJECT_IS_TOP_LEVEL})
option(ENGINE_PATHS_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(ENGINE_PATHS_BUILD_BENCH "Build epaths-bench" ${PROJECT_IS_TOP_LEVEL})
option(ENGINE_PATHS_INSTALL "Add the install rules and packages" ${PROJECT_IS_TOP_LEVEL})
option(ENGINE_PATHS_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
    if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
        set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
    endif()
    set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    set(CMAKE_CXX_EXTENSIONS OFF)
endif()
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

# Gives one of our own targets the language level and the warnings. Nothing reaches its users.
function(engine_paths_configure target)
    target_compile_features(${target} PRIVATE cxx_std_20)
    if(MSVC)
        target_compile_options(${target} PRIVATE /W4 $<$<BOOL:${ENGINE_PATHS_WERROR}>:/WX>)
    else()
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
            -Wno-missing-field-initializers -fno-math-errno
            $<$<BOOL:${ENGINE_PATHS_WERROR}>:-Werror>)
    endif()
endfunction()

set(ENGINE_PATHS_SHADER_DIR ${PROJECT_SOURCE_DIR}/shaders CACHE INTERNAL "Holds track.glsl")

include(GNUInstallDirs)
include(third_party/glm.cmake)
add_subdirectory(src)
if(ENGINE_PATHS_BUILD_IO AND EXISTS ${PROJECT_SOURCE_DIR}/src/io/CMakeLists.txt)
    add_subdirectory(src/io)
endif()
if(ENGINE_PATHS_BUILD_C)
    add_subdirectory(src/c)
endif()
if(ENGINE_PATHS_BUILD_PROGRAMS AND EXISTS ${PROJECT_SOURCE_DIR}/demo/CMakeLists.txt)
    add_subdirectory(demo)
endif()
if(ENGINE_PATHS_INSTALL)
    add_subdirectory(src/package)
endif()
if(ENGINE_PATHS_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
if(ENGINE_PATHS_BUILD_BENCH AND EXISTS ${PROJECT_SOURCE_DIR}/tests/bench/CMakeLists.txt)
    add_subdirectory(tests/bench)
endif()
