// Inputs for the Motion tests, and checks that use nothing but a Motion's samples.
#pragma once

#include <string>

#include "engine_paths/fit.hpp"
#include "engine_paths/motion.hpp"
#include "support/checks.hpp"

namespace testing {

engine_paths::Path fitted(const Waypoints& waypoints, bool closed = false);
/// Fits the waypoints and moves along the result.
engine_paths::Motion moving(const Waypoints& waypoints,
                            const engine_paths::MotionOptions& options = {}, bool closed = false);

/// From the origin along +x.
Waypoints straight(double length);
/// Anticlockwise about the origin from +x, when closed.
Waypoints circle(double radius);
Waypoints with_times(Waypoints waypoints, std::initializer_list<double> times);

/// The message of a make_motion that is refused, or "accepted".
std::string refusal(const Waypoints& waypoints, const engine_paths::MotionOptions& options);

glm::dvec3 forward_of(const glm::dquat& orientation);
glm::dvec3 right_of(const glm::dquat& orientation);
glm::dvec3 up_of(const glm::dquat& orientation);
/// From level, with z up; positive when the right side is lower.
double roll_of(const glm::dquat& orientation);
double turn_between(const glm::dquat& a, const glm::dquat& b);

/// The largest turn between orientations at evenly spaced times. NaN if any is.
double largest_turn_step(const engine_paths::Motion& motion, int steps);

/// Distance never falls, speed and acceleration are its derivatives, and neither jumps.
std::string audit_continuous(const engine_paths::Motion& motion);

struct LimitUse {
    /// The largest share of any limit that is used anywhere.
    double most = 0.0;
    /// The part of the time for which some limit is within 0.5%.
    double touching = 0.0;
};
/// By differences between states at evenly spaced times.
LimitUse limit_use(const engine_paths::Motion& motion, const engine_paths::Fastest& limits,
                   int steps);

/// The larger, or NaN if either is.
inline double worse(double a, double b) {
    return a > b || std::isnan(a) ? a : b;
}

}  // namespace testing
