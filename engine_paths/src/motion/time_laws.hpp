// From each time law to a Schedule. Each has a file of its own, which also checks its options.
#pragma once

#include <span>
#include <vector>

#include "engine_paths/motion.hpp"
#include "motion/orders.hpp"
#include "motion/schedule.hpp"

namespace engine_paths::detail {

struct Timing {
    Schedule schedule;
    double start_time = 0.0;
};

Result<Timing> make_timing(const Path& path, const ConstantSpeed& law, const Orders& orders);
/// `up` is a unit vector.
Result<Timing> make_timing(const Path& path, const Fastest& law, const Orders& orders,
                           const dvec3& up);
/// `waypoints` has one for each station, or none.
Result<Timing> make_timing(const Path& path, const ArrivalTimes& law, const Orders& orders,
                           std::span<const Waypoint> waypoints);

}  // namespace engine_paths::detail
