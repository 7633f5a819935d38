// Where a Motion is not smooth, for the code that bakes it.
#pragma once

#include <span>
#include <vector>

#include "engine_paths/motion.hpp"

namespace engine_paths::detail {

/// Each list increases strictly and includes both ends of the pass.
struct MotionBreaks {
    /// Between two of these times, distance is one polynomial in time, of degree 5 at most.
    std::vector<double> times;
    /// Distances at which the orientation or a channel may jump or have a kink: corners, keys and
    /// waits. A value that jumps is best sampled a little to either side. The joins of the path's
    /// pieces are not listed, nor are the kinks that `bank` and look-at take from the time law.
    std::vector<double> distances;
};

MotionBreaks motion_breaks(const Motion& motion);

/// As at_distance gives them, for a batch of distances in [0, length], with no more work than they
/// need.
void orientations_at_distances(const Motion& motion, std::span<const double> distances,
                               glm::dquat* orientations);
/// At seconds since the start, which stay fine however late the start is.
glm::dquat orientation_in_pass(const Motion& motion, double elapsed);

}  // namespace engine_paths::detail
