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
};

enum class Limit { turn_radius, speed, accel, brake, lateral_accel, climb, bank, clearance };

/// A stretch of one pass that breaks one limit. At a corner it may have no length.
struct Violation {
    Limit limit = Limit::turn_radius;
    double start_distance = 0.0;
    double end_distance = 0.0;
    double start_time = 0.0;
    double end_time = 0.0;
    /// The smallest radius or gap, or the largest of the others. Infinite for a jump in velocity.
    double worst = 0.0;
    double worst_distance = 0.0;
};

/// Every stretch that passes a limit by more than 0.1%, in order of start. One that crosses a
/// loop's seam comes as two. Fails only for a limit that is negative or NaN.
Result<std::vector<Violation>> check_vehicle(const Motion& motion, const VehicleLimits& limits);

}  // namespace engine_paths
