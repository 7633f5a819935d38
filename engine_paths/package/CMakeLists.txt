# Installation: the CMake package, pkg-config files, and CPack's archive and .deb.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/engine_paths)

# Each library is exported on its own, so that users need only the dependencies of those they use.
function(install_library target)
    install(TARGETS ${target} EXPORT ${target}_targets)
    install(EXPORT ${target}_targets NAMESPACE engine_paths:: DESTINATION ${package_dir})
    # For ./run python, which links the libraries where they were built.
    export(EXPORT ${target}_targets NAMESPACE engine_paths::
           FILE ${PROJECT_BINARY_DIR}/${target}_targets.cmake)
endfunction()

# The prefix is found from the file's own place, so an unpacked archive works anywhere.
function(install_pkg_config name description requires)
    set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
    file(RELATIVE_PATH libdir ${pc_dir} ${CMAKE_INSTALL_FULL_LIBDIR})
    file(RELATIVE_PATH includedir ${pc_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    configure_file(library.pc.in ${name}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/${name}.pc
            DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

set(headers ${PROJECT_SOURCE_DIR}/engine_paths/include/engine_paths)
set(header_dir ${CMAKE_INSTALL_INCLUDEDIR}/engine_paths)
set(debian_depends "libglm-dev")
set(core_requires "")
get_target_property(core_libraries engine_paths LINK_LIBRARIES)
set(uses_highway OFF)
if(core_libraries MATCHES "hwy::hwy")
    set(uses_highway ON)
    set(core_requires libhwy)
    string(APPEND debian_depends ", libhwy-dev")
endif()

install_library(engine_paths)
install(DIRECTORY ${headers}/ DESTINATION ${header_dir} PATTERN io EXCLUDE PATTERN world EXCLUDE)
install_pkg_config(engine_paths "${PROJECT_DESCRIPTION} (C++20, with GLM)" "${core_requires}")
if(TARGET engine_paths_c)
    install_library(engine_paths_c)
    install_pkg_config(engine_paths_c "${PROJECT_DESCRIPTION} (C99)" "")
endif()
if(TARGET engine_paths_io)
    install_library(engine_paths_io)
    install(DIRECTORY ${headers}/io DESTINATION ${header_dir})
    install(FILES ${PROJECT_SOURCE_DIR}/third_party/geographiclib.cmake
                  ${PROJECT_SOURCE_DIR}/third_party/tinygltf.cmake DESTINATION ${package_dir})
endif()
if(TARGET engine_paths_world)
    install_library(engine_paths_world)
    install(DIRECTORY ${headers}/world DESTINATION ${header_dir})
    foreach(dependency embree yaml_cpp stb)
        install(FILES ${PROJECT_SOURCE_DIR}/third_party/${dependency}.cmake DESTINATION ${package_dir})
    endforeach()
endif()
foreach(program epaths epaths-demo)
    if(TARGET ${program})
        install(TARGETS ${program})
    endif()
endforeach()
install(FILES ${PROJECT_SOURCE_DIR}/shaders/track.glsl
        DESTINATION ${CMAKE_INSTALL_DATADIR}/engine_paths)
set(doc_dir ${CMAKE_INSTALL_DATADIR}/doc/engine_paths)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${doc_dir})
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${doc_dir} OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${doc_dir})
# The notices of what is compiled into the binaries, where the system has them.
foreach(package libglm-dev nlohmann-json3-dev libcli11-dev libimgui-dev fonts-roboto-unhinted)
    install(FILES /usr/share/doc/${package}/copyright
            DESTINATION ${doc_dir}/licences RENAME ${package}.txt OPTIONAL)
endforeach()

configure_package_config_file(engine_pathsConfig.cmake.in engine_pathsConfig.cmake
    INSTALL_DESTINATION ${package_dir} PATH_VARS CMAKE_INSTALL_DATADIR)
write_basic_package_version_file(engine_pathsConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/engine_pathsConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/engine_pathsConfigVersion.cmake
        DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
    if(WIN32)
        set(CPACK_GENERATOR ZIP)
    elseif(DPKG_SHLIBDEPS)
        list(APPEND CPACK_GENERATOR DEB)
    endif()
    set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
    set(CPACK_PACKAGE_FILE_NAME
        engine_paths-${PROJECT_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
    set(CPACK_PACKAGE_CONTACT "The engine_paths project")
    set(CPACK_PACKAGE_DESCRIPTION
        "The C++ and C libraries, the epaths command and the epaths-demo editor.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_SOURCE_IGNORE_FILES "/build/" "/\\\\.git/")
    set(CPACK_DEBIAN_PACKAGE_NAME engine-paths)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "${debian_depends}")
    # To link against engine_paths::io.
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libpugixml-dev, libgeographiclib-dev, libtinygltf-dev")
    # And against engine_paths::world.
    set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libassimp-dev, libembree-dev, libyaml-cpp-dev, libstb-dev")
    include(CPack)
endif()
