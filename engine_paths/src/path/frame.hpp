// An orientation as a pair of axes.
#pragma once

#include <glm/gtc/quaternion.hpp>

#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// Unit vectors at right angles.
struct Frame {
    dvec3 forward;
    dvec3 right;

    dvec3 up() const { return glm::cross(right, forward); }
};

/// A positive angle lowers the right side.
inline Frame rolled(const Frame& frame, double angle) {
    if (angle == 0.0) return frame;
    return {frame.forward, std::cos(angle) * frame.right - std::sin(angle) * frame.up()};
}

/// The angle from `from` to `to`, anticlockwise about a unit axis at right angles to both.
inline double angle_about(const dvec3& axis, const dvec3& from, const dvec3& to) {
    return std::atan2(glm::dot(glm::cross(from, to), axis), glm::dot(from, to));
}

/// As angle_about, but a half turn is always positive, whichever way rounding tips it.
inline double steady_angle_about(const dvec3& axis, const dvec3& from, const dvec3& to) {
    const double angle = angle_about(axis, from, to);
    return angle < 1e-5 - pi ? angle + 2.0 * pi : angle;
}

inline glm::dquat to_orientation(const Frame& frame) {
    return glm::quat_cast(glm::dmat3(frame.right, frame.up(), -frame.forward));
}

}  // namespace engine_paths::detail
