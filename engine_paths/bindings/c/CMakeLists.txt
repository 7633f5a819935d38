file(GLOB c_sources CONFIGURE_DEPENDS *.cpp)
add_library(engine_paths_c SHARED ${c_sources})
add_library(engine_paths::c ALIAS engine_paths_c)
engine_paths_configure(engine_paths_c)
target_include_directories(engine_paths_c INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine_paths/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(engine_paths_c PRIVATE engine_paths)
set_source_files_properties(bridge.cpp PROPERTIES
    COMPILE_DEFINITIONS "ENGINE_PATHS_VERSION=\"${PROJECT_VERSION}\"")
set_target_properties(engine_paths_c PROPERTIES
    EXPORT_NAME c
    DEFINE_SYMBOL ENGINE_PATHS_C_EXPORTS
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)

# It turns a failed allocation into an error, even in an engine that builds without exceptions.
target_compile_options(engine_paths_c PRIVATE $<IF:$<BOOL:${MSVC}>,/EHsc,-fexceptions>)
if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    target_link_options(engine_paths_c PRIVATE
        LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
if(NOT PROJECT_IS_TOP_LEVEL AND NOT ENGINE_PATHS_INSTALL)
    # A parent project builds it only by linking to it.
    set_target_properties(engine_paths_c PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
