// Objects of every kind, and the calls that an engine makes on them each frame.
#pragma once

#include <vector>

#include "engine_paths/engine_paths.hpp"

namespace testing {

struct Scene {
    engine_paths::Motion motion;
    engine_paths::PathIndex index;
    engine_paths::Track track;
};

/// Between them they use every kind of piece, time law and frame rule.
std::vector<Scene> make_scenes();

/// Makes every per-frame call, and returns a sum of the results.
double play_frame(const Scene& scene, int frame);

}  // namespace testing
