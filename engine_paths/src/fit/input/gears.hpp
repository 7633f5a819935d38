// Reverse gear: where it changes, the path must leave the way that it came.
#pragma once

#include "fit/input/request.hpp"

namespace engine_paths::detail {

/// In order, the knots whose two legs are in different gears.
std::vector<std::size_t> gear_changes(std::span<const Waypoint> waypoints, const Knots& knots);

/// Makes each a cusp, and gives it a direction if the author has not.
std::optional<Error> add_cusps(std::span<const Waypoint> waypoints, FitRequest& request);

}  // namespace engine_paths::detail
