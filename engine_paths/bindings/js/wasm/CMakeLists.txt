# The core and the C API as one WebAssembly module. scripts/build.js runs this.
cmake_minimum_required(VERSION 3.21)
project(engine_paths_wasm LANGUAGES C CXX)
get_filename_component(checkout ${PROJECT_SOURCE_DIR}/../../../.. ABSOLUTE)

# GLM lies among the host's own headers, which this compiler must not see.
find_path(GLM_PARENT glm/glm.hpp PATHS /usr/include /usr/local/include REQUIRED)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${GLM_PARENT}/glm ${PROJECT_BINARY_DIR}/include/glm SYMBOLIC)
add_library(glm::glm INTERFACE IMPORTED GLOBAL)
target_include_directories(glm::glm INTERFACE ${PROJECT_BINARY_DIR}/include)

set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)
# The module is downloaded, and its batches are no faster at -O2.
set(CMAKE_CXX_FLAGS_RELEASE "-Os -DNDEBUG")
set(ENGINE_PATHS_BUILD_C OFF CACHE BOOL "")
set(ENGINE_PATHS_USE_HIGHWAY OFF CACHE BOOL "")
add_subdirectory(${checkout} core)
get_directory_property(version DIRECTORY ${checkout} DEFINITION PROJECT_VERSION)

file(GLOB c_sources CONFIGURE_DEPENDS ${checkout}/engine_paths/bindings/c/*.cpp)
# layout.cpp is generated: it asserts each offset that the JavaScript side has worked out.
add_executable(module host.c ${PROJECT_BINARY_DIR}/layout.cpp ${c_sources})
target_link_libraries(module PRIVATE engine_paths::engine_paths)
target_compile_definitions(module PRIVATE "ENGINE_PATHS_VERSION=\"${version}\"")
set_target_properties(module PROPERTIES OUTPUT_NAME engine_paths SUFFIX .wasm
    LINK_DEPENDS ${PROJECT_BINARY_DIR}/exports.txt)
# With the stack first, an overflow traps. Under 2 GiB, a pointer is a positive JavaScript number.
target_link_options(module PRIVATE -mexec-model=reactor
    LINKER:--stack-first,-z,stack-size=1048576,--max-memory=2147483648,--strip-all
    LINKER:--export=malloc,--export=free,--export=__stack_pointer
    @${PROJECT_BINARY_DIR}/exports.txt)
