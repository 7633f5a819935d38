// The speed and lateral limits, as a cap on speed² that is piecewise linear in distance.
#pragma once

#include <span>
#include <vector>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"
#include "motion/phase.hpp"

namespace engine_paths::detail {

struct SpeedCap {
    double from;
    double to;
    /// Speed² at either end. Both are finite, or neither.
    double at_from;
    double at_to;
    /// There is a corner at `from`.
    bool starts_at_rest = false;
};

/// Covers the path in order. Wherever the other limits let the motion reach the cap, it is within
/// 0.03% of the true one.
Result<std::vector<SpeedCap>> speed_caps(const Path& path, const Limits& limits);

/// The highest speed² at the start of each cap, then at the end of the last, that the caps there
/// and the limits on acceleration and braking allow.
std::vector<double> reachable_speeds2(std::span<const SpeedCap> caps, const Limits& limits,
                                      bool closed);

}  // namespace engine_paths::detail
