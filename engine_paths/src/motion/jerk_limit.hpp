// Lowers a speed profile just enough to keep a limit on jerk.
#pragma once

#include <vector>

#include "motion/phase.hpp"

namespace engine_paths::detail {

/// `phases` cover the path with continuous speed and no jerk, within finite limits on acceleration
/// and braking. The result is nowhere faster, keeps those limits, and has continuous acceleration.
std::vector<Phase> limit_jerk(std::vector<Phase> phases, const Limits& limits, bool closed);

}  // namespace engine_paths::detail
