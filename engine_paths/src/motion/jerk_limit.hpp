// Lowers a speed profile just enough to keep a limit on jerk.
#pragma once

#include <vector>

#include "motion/phase.hpp"

namespace engine_paths::detail {

/// `phases` cover the path with continuous speed and no jerk, each within its finite grip. The
/// result is nowhere faster, keeps to the grip, and has continuous acceleration. Its ends may be
/// slower than they were.
std::vector<Phase> limit_jerk(std::vector<Phase> phases, const Limits& limits, bool closed);

}  // namespace engine_paths::detail
