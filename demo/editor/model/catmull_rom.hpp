// The uniform Catmull-Rom spline that engines usually have, drawn only for comparison.
#pragma once

#include <algorithm>
#define GLM_ENABLE_EXPERIMENTAL
#include <glm/gtx/spline.hpp>
#include <span>

#include "engine_paths/waypoint.hpp"

namespace editor {

/// `share` runs from 0 to 1, and each leg takes an equal part of it. Needs two waypoints.
inline glm::dvec3 catmull_rom(std::span<const engine_paths::Waypoint> waypoints, double share) {
    const int last = static_cast<int>(waypoints.size()) - 1;
    const int leg = std::clamp(static_cast<int>(share * last), 0, last - 1);
    const glm::dvec3 from = waypoints[leg].position;
    const glm::dvec3 to = waypoints[leg + 1].position;
    const glm::dvec3 before = leg > 0 ? waypoints[leg - 1].position : 2.0 * from - to;
    const glm::dvec3 after = leg + 1 < last ? waypoints[leg + 2].position : 2.0 * to - from;
    return glm::catmullRom(before, from, to, after, share * last - leg);
}

}  // namespace editor
