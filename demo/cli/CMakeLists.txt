include(${PROJECT_SOURCE_DIR}/third_party/cli11.cmake)

# "INPUT [options]", which epaths-demo takes too.
add_library(epaths_input STATIC arguments.cpp input_options.cpp)
engine_paths_configure(epaths_input)
target_include_directories(epaths_input PUBLIC ${PROJECT_SOURCE_DIR}/demo)
target_link_libraries(epaths_input PUBLIC engine_paths::io PRIVATE CLI11::CLI11)
# Parsing runs once, and optimising CLI11 would double the time that it takes to compile.
set_source_files_properties(arguments.cpp PROPERTIES
    COMPILE_DEFINITIONS "ENGINE_PATHS_VERSION=\"${PROJECT_VERSION}\""
    COMPILE_OPTIONS $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O0>)
