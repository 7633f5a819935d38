// Whether a vehicle can follow a Motion, and where it cannot.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "engine_paths/motion.hpp"
#include "engine_paths/result.hpp"

namespace engine_paths {

/// Each is >= 0, and the defaults allow anything. Up and gravity are the Motion's.
struct VehicleLimits {
    double min_turn_radius = 0.0;
    /// These four mean what they do in Fastest.
    double max_speed = std::numeric_limits<double>::infinity();
    double max_accel = std::numeric_limits<double>::infinity();
    std::optional<double> max_brake;
    double max_lateral_accel = std::numeric_limits<double>::infinity();
    /// Radians above or below the horizontal.
    double max_climb = std::numeric_limits<double>::infinity();
    /// Radians: the lean that a coordinated turn needs, whatever the Motion's orientation rule.
    double max_bank = std::numeric_limits<double>::infinity();
    /// These three mean what they do in Fastest.
    double max_climb_rate = std::numeric_limits<double>::infinity();
    double max_descent_rate = std::numeric_limits<double>::infinity();
    double max_total_accel = std::numeric_limits<double>::infinity();
    /// The least and the most height along up, from the origin. These two may be negative.
    double floor = -std::numeric_limits<double>::infinity();
    double ceiling = std::numeric_limits<double>::infinity();
};

enum class Limit {
    turn_radius,
    speed,
    accel,
    brake,
    lateral_accel,
    climb,
    bank,
    climb_rate,
    descent_rate,
    total_accel,
    floor,
    ceiling,
    speed_limit,  ///< A waypoint's own, which is always checked.
    clearance,
};

/// A stretch of one pass that breaks one limit. At a corner it may have no length.
struct Violation {
    Limit limit = Limit::turn_radius;
    double start_distance = 0.0;
    double end_distance = 0.0;
    double start_time = 0.0;
    double end_time = 0.0;
    /// The least radius, height or gap, or the most of the rest. Infinite for a jump in velocity.
    double worst = 0.0;
    double worst_distance = 0.0;
};

/// Every stretch that passes a limit by more than 0.1%, or the floor or ceiling at all, in order of
/// start. One that crosses a loop's seam comes as two. Fails only for a limit out of its range.
Result<std::vector<Violation>> check_vehicle(const Motion& motion, const VehicleLimits& limits);

}  // namespace engine_paths
