// Shares one limit on the whole acceleration between turning and changing speed.
#pragma once

#include "motion/speed_caps.hpp"

namespace engine_paths::detail {

/// The most of `limits.total` that turning may take.
double lateral_share(const Limits& limits);

/// Cuts the caps finer, and gives each the grip that turning leaves it. They must already keep to
/// the lateral share.
Result<std::vector<SpeedCap>> share_grip(const Path& path, std::span<const SpeedCap> caps,
                                         const Limits& limits);

}  // namespace engine_paths::detail
