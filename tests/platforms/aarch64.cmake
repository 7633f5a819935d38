# Debian's g++-aarch64-linux-gnu and qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L /usr/aarch64-linux-gnu)
set(CMAKE_PROJECT_engine_paths_INCLUDE ${CMAKE_CURRENT_LIST_DIR}/host_headers.cmake)
# GCC otherwise notes each use of a calling convention that changed in version 10.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)
