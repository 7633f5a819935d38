add_subdirectory(cli)
add_subdirectory(scenes)
add_subdirectory(editor)
