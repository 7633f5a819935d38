// What gameplay code needs each frame: steering for a physics vehicle, and the places of a train's
// cars. Nothing here allocates, locks or keeps state. See docs/driving.md.
#pragma once

#include <glm/ext/vector_double3.hpp>
#include <limits>

#include "engine_paths/motion.hpp"

namespace engine_paths {

struct VehicleState {
    /// The point that is to stay on the path. For a car, the middle of the rear axle.
    glm::dvec3 position{0.0};
    /// Where the nose points, in either gear. Any length but zero.
    glm::dvec3 forward{1.0, 0.0, 0.0};
    /// Along `forward`, so negative when backing up.
    double speed = 0.0;
};

/// A value outside its range reads as its default.
struct FollowOptions {
    /// Seconds that the steering takes to answer, >= 0. Curvature is read this far ahead.
    double steering_lag = 0.1;
    /// Seconds, > 0: an offset dies away over about five of these, without overshoot. It is never
    /// taken as less than four times the lag, which would weave.
    double response_time = 0.5;
    /// The same at a crawl, as a length, > 0. About a wheelbase suits a car.
    double response_distance = 2.5;
    /// 1 / the tightest turn that the vehicle can make, > 0.
    double max_curvature = std::numeric_limits<double>::infinity();
};

struct Steering {
    /// To steer: positive with the wheels to the left, in either gear. A bicycle's wheel angle is
    /// atan(wheelbase * curvature).
    double curvature = 0.0;
    /// To aim for, along `forward`: negative in reverse, and 0 at the end of an open path.
    double speed = 0.0;
    /// The rate of change of `speed` in the Motion, to feed forward to the throttle.
    double accel = 0.0;
    /// The vehicle's place along the path. Give it as the next call's `hint`.
    double distance = 0.0;
    /// How far the vehicle is to the left of the path, seen along the path.
    double offset = 0.0;
    /// Not 0 in the one call that passes a hold: the seconds to stand before driving on.
    double hold = 0.0;
};

/// Steers towards the Motion's path, and along it at the Motion's speed for that place. `hint` is
/// the last call's distance; at first, 0 or a PathIndex's answer. A state that is not finite gets
/// no steering and no speed.
Steering follow(const Motion& motion, const VehicleState& vehicle, double hint,
                const FollowOptions& options = {});

struct Trailing {
    /// Along the path. Before an open path's start it is negative, and past its end over length().
    double distance = 0.0;
    /// Beyond an open path's ends, on the straight line that continues it.
    glm::dvec3 position{0.0};
};

/// The first place behind `distance` that is `gap` from it in a straight line: a rear bogie, or the
/// next car. A negative gap looks ahead. On a loop too small to hold the gap, the place half a lap
/// away.
Trailing place_behind(const Path& path, double distance, double gap);

}  // namespace engine_paths
