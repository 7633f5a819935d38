// The limits on speed, turning and climbing, as a cap on speed² that is piecewise linear in
// distance.
#pragma once

#include <span>
#include <vector>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"
#include "motion/orders.hpp"
#include "motion/phase.hpp"

namespace engine_paths::detail {

struct SpeedCap {
    double from;
    double to;
    /// Speed² at either end. Both are finite, or neither.
    double at_from;
    double at_to;
    /// There is a corner or a stop at `from`.
    bool starts_at_rest = false;
    Grip grip{};
};

inline constexpr std::size_t most_caps = 16'000'000;
Error too_many_caps();

/// Covers the path in order. Wherever the other limits let the motion reach the cap, it is within
/// 0.03% of the true one.
Result<std::vector<SpeedCap>> speed_caps(const Path& path, const Limits& limits,
                                         const Orders& orders, const dvec3& up);

/// The highest speed² at the start of each cap, then at the end of the last, that the caps there
/// and their grip allow.
std::vector<double> reachable_speeds2(std::span<const SpeedCap> caps, const Limits& limits,
                                      bool closed);

}  // namespace engine_paths::detail
