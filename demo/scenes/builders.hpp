// What the scenes' own files share.
#pragma once

#include <initializer_list>
#include <numbers>

#include "scenes/scene.hpp"

namespace scenes {

namespace ep = engine_paths;

inline constexpr double pi = std::numbers::pi;
inline constexpr double degree = pi / 180.0;

ep::io::DocumentPath path_through(std::string name, std::initializer_list<glm::dvec3> positions);
/// A value for each waypoint in turn.
void add_channel(ep::io::DocumentPath& path, std::string name,
                 std::initializer_list<double> values);

Scene circuit();
Scene racing_line();
Scene warehouse();
Scene rendezvous();
Scene camera_rail();
Scene uav_mission();
Scene crowd();
Scene noisy_loop();
Scene curves();
Scene steering();
Scene coaster();

}  // namespace scenes
