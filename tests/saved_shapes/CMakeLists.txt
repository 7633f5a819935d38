if(TARGET engine_paths_io)
    engine_paths_add_suite(saved_shapes engine_paths::io)
endif()
