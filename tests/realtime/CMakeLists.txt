# A program of its own, because it replaces operator new.
find_package(Threads REQUIRED)
engine_paths_add_suite(realtime Threads::Threads)
