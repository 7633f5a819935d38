// Where a Motion is not smooth, for the code that bakes it.
#pragma once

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

}  // namespace engine_paths::detail
