// Simulated cars that steer along a Motion with engine_paths::follow, and are knocked off it.
#pragma once

#include <vector>

#include "engine_paths/follow.hpp"

namespace scenes {

struct Driver {
    engine_paths::VehicleState state;
    /// Where it has been since it was last knocked.
    std::vector<glm::dvec3> trail;
    /// From the path, to the left.
    double offset = 0.0;
};

/// Car `index` of `count`, which are spread evenly in time. It is simulated afresh from its last
/// knock, so the clock may jump or run backwards.
Driver drive(const engine_paths::Motion& motion, std::size_t index, std::size_t count, double time);

}  // namespace scenes
