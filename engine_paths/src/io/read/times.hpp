// Times without a unit, and times that do not increase: an error where a person typed them, and
// repaired in a log.
#pragma once

#include <optional>
#include <vector>

#include "io/read/points.hpp"

namespace engine_paths::io::detail {

/// Divides times that can only be milli-, micro- or nanoseconds since 1970 into seconds, with a
/// warning. `what` names them in it.
void convert_epoch_times(std::vector<Waypoint>& waypoints, const std::string& what,
                         Warnings& warnings);

/// Names the first time that goes back, or stands still while the position moves.
std::optional<Error> check_times(const Points& points);

/// Keeps the largest set of times that increase and removes the rest, or all of them if that set
/// is too small to time the path. Every point stays.
void repair_times(std::vector<Waypoint>& waypoints, Warnings& warnings);

/// Says where a log stays in one place while its time runs on.
void report_standstills(const std::vector<Waypoint>& waypoints, Warnings& warnings);

}  // namespace engine_paths::io::detail
