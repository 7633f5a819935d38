file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
     src/numerics/*.cpp src/path/*.cpp src/query/*.cpp src/mesh/*.cpp
     src/fit/*.cpp src/motion/*.cpp src/replan/*.cpp src/track/*.cpp)

add_library(engine_paths STATIC ${core_sources})
add_library(engine_paths::engine_paths ALIAS engine_paths)
engine_paths_configure(engine_paths)
target_compile_features(engine_paths PUBLIC cxx_std_20)
target_include_directories(engine_paths
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    PRIVATE src)
target_link_libraries(engine_paths PUBLIC glm::glm)
set_target_properties(engine_paths PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
if(NOT MSVC)
    target_compile_options(engine_paths PRIVATE -fno-exceptions -fno-rtti)
endif()

# A linker takes an object whole, so a unity batch must not mix the fitters with what a program
# needs to load and read Tracks. That is one batch, and the rest are cut up as usual.
file(GLOB runtime_sources CONFIGURE_DEPENDS src/track/*.cpp)
foreach(source numerics/assert.cpp path/errors.cpp query/capsule_tree.cpp motion/clock.cpp)
    list(APPEND runtime_sources ${CMAKE_CURRENT_SOURCE_DIR}/src/${source})
endforeach()
set_target_properties(engine_paths PROPERTIES UNITY_BUILD_MODE GROUP RUNTIME_SOURCES "${runtime_sources}")
set_source_files_properties(${runtime_sources} PROPERTIES UNITY_GROUP runtime)
get_target_property(batch_size engine_paths UNITY_BUILD_BATCH_SIZE)
list(REMOVE_ITEM core_sources ${runtime_sources})
set(position 0)
foreach(source IN LISTS core_sources)
    set(batch 0)
    if(batch_size)
        math(EXPR batch "${position} / ${batch_size}")
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP batch_${batch})
    math(EXPR position "${position} + 1")
endforeach()

include(${PROJECT_SOURCE_DIR}/third_party/highway.cmake)
if(ENGINE_PATHS_HAS_HIGHWAY)
    target_link_libraries(engine_paths PRIVATE hwy::hwy)
    target_compile_definitions(engine_paths PRIVATE ENGINE_PATHS_HIGHWAY)
endif()
# Highway includes this file again for each instruction set.
set_source_files_properties(src/track/simd_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The kernel is as vectorised as it should be: GCC turns its scalar look-ups into far slower
# shuffles.
if(NOT MSVC)
    set_source_files_properties(src/track/simd_kernel.cpp PROPERTIES
        COMPILE_OPTIONS -fno-tree-vectorize)
endif()
