# Needs what the editor needs, so it is built only with the programs.
if(NOT ENGINE_PATHS_BUILD_PROGRAMS)
    return()
endif()
include(${PROJECT_SOURCE_DIR}/third_party/glfw.cmake)
include(${PROJECT_SOURCE_DIR}/third_party/epoxy.cmake)

# Under Xvfb where there is one, so that it needs no desktop. Without -noreset, Xvfb
# restarts between two test cases and may refuse the second.
find_program(XVFB_RUN xvfb-run)
if(XVFB_RUN)
    set(suite_launcher ${XVFB_RUN} --auto-servernum -s "-noreset -screen 0 640x480x24")
endif()
engine_paths_add_suite(gpu glfw PkgConfig::epoxy)
