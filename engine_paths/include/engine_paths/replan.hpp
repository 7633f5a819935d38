// A new route for an agent that is already moving. See docs/driving.md.
#pragma once

#include <limits>
#include <span>

#include "engine_paths/fit.hpp"
#include "engine_paths/motion.hpp"

namespace engine_paths {

struct ReplanOptions {
    /// Its start time and start speed are the agent's. Unless `timing` is set, the waypoints' times
    /// are met if they have any, and otherwise the agent keeps its speed.
    MotionOptions motion;
    /// As in TautOptions.
    double max_curvature = std::numeric_limits<double>::infinity();
    /// The agent is backing up, as Motion::in_reverse tells.
    bool reverse = false;
};

struct Replanned {
    Fit fit;
    Motion motion;
};

/// A taut path from the agent through `ahead`, and a motion on it that starts at `now.time` and
/// continues the agent's position, direction, curvature and speed. The direction is that of
/// `now.velocity`, or at rest `now.tangent`. Stations and messages count the agent as waypoint 0.
///
/// An agent that is too fast for the first turn runs on while it brakes, with a warning.
Result<Replanned> replan(const MotionState& now, std::span<const Waypoint> ahead,
                         const ReplanOptions& options = {});

}  // namespace engine_paths
