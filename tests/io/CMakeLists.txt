engine_paths_add_suite(io engine_paths::io)
