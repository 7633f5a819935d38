add_library(epaths_scenes STATIC scene.cpp ground_scenes.cpp air_scenes.cpp curve_scenes.cpp
            room_scenes.cpp ride_scenes.cpp drivers.cpp)
engine_paths_configure(epaths_scenes)
target_include_directories(epaths_scenes PUBLIC ${PROJECT_SOURCE_DIR}/demo)
target_link_libraries(epaths_scenes PUBLIC engine_paths::io)
