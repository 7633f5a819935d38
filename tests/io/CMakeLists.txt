if(TARGET engine_paths_io)
    engine_paths_add_suite(io engine_paths::io)
endif()
