// From each time law to a Schedule. Each has a file of its own, which also checks its options.
#pragma once

#include <span>
#include <vector>

#include "engine_paths/motion.hpp"
#include "motion/schedule.hpp"

namespace engine_paths::detail {

struct Timing {
    Schedule schedule;
    double start_time = 0.0;
};

Result<Timing> make_timing(const Path& path, const ConstantSpeed& law);
Result<Timing> make_timing(const Path& path, const Fastest& law);
/// `waypoints` has one for each station, or none.
Result<Timing> make_timing(const Path& path, const ArrivalTimes& law,
                           std::span<const Waypoint> waypoints);

}  // namespace engine_paths::detail
