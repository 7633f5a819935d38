foreach(dependency assimp glfw epoxy imgui stb roboto)
    include(${PROJECT_SOURCE_DIR}/third_party/${dependency}.cmake)
endforeach()

# The document, its commands and the cameras. Needs no window, so the tests can use it.
file(GLOB model_sources CONFIGURE_DEPENDS model/*.cpp)
add_library(epaths_editor_model STATIC ${model_sources})
engine_paths_configure(epaths_editor_model)
target_include_directories(epaths_editor_model PUBLIC .)
target_link_libraries(epaths_editor_model PUBLIC epaths_scenes epaths_worlds
    PRIVATE assimp::assimp PkgConfig::stb)

# Each of these becomes a variable that embedded.hpp declares: line.vert is line_vert.
file(GLOB shaders CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/shaders/*.glsl
     ${PROJECT_SOURCE_DIR}/shaders/*.vert ${PROJECT_SOURCE_DIR}/shaders/*.frag)
foreach(file ${shaders} ${ROBOTO_REGULAR} ${ROBOTO_MEDIUM})
    get_filename_component(name ${file} NAME)
    string(MAKE_C_IDENTIFIER ${name} name)
    string(TOLOWER ${name} name)
    set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.cpp)
    add_custom_command(OUTPUT ${output} DEPENDS ${file} embed.cmake VERBATIM
        COMMAND ${CMAKE_COMMAND} -DINPUT=${file} -DNAME=${name} -DOUTPUT=${output}
                -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
    list(APPEND embedded_sources ${output})
endforeach()

set_source_files_properties(${embedded_sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB render_sources CONFIGURE_DEPENDS render/*.cpp)
add_library(epaths_editor_render STATIC ${render_sources} ${embedded_sources})
engine_paths_configure(epaths_editor_render)
target_link_libraries(epaths_editor_render PUBLIC
    epaths_editor_model PkgConfig::imgui PkgConfig::stb glfw PkgConfig::epoxy ${CMAKE_DL_LIBS})

file(GLOB interface_sources CONFIGURE_DEPENDS *.cpp platform/*.cpp ui/*.cpp)
add_executable(epaths-demo ${interface_sources})
engine_paths_configure(epaths-demo)
target_link_libraries(epaths-demo PRIVATE epaths_editor_render epaths_input)
if(WIN32)
    engine_paths_includes_windows_h(model/file_lock.cpp)
    enable_language(RC)
    target_sources(epaths-demo PRIVATE platform/utf8.$<IF:$<BOOL:${MSVC}>,manifest,rc>)
    # Epoxy's and GLFW's headers may include windows.h too.
    target_compile_definitions(epaths_editor_render PUBLIC NOMINMAX=1 WIN32_LEAN_AND_MEAN)
endif()
# Panels spend their time inside Dear ImGui, so optimising them further only slows the build.
target_compile_options(epaths-demo PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O1>)
