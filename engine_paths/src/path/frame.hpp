// An orientation as a pair of axes.
#pragma once

#include <glm/gtc/quaternion.hpp>

#include "numerics/in_line.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// This near to 1, the inverse root is a straight line, to rounding error.
inline constexpr double nearly_one = 1e-8;

/// 1 / sqrt(size2), for a normal number. Products of unit vectors at right angles, which frames are
/// mostly made of, need no root; for others the division does not wait for it.
inline double inverse_size(double size2) {
    if (std::abs(size2 - 1.0) < nearly_one) return 1.5 - 0.5 * size2;
    return std::sqrt(size2) * (1.0 / size2);
}

/// Unit vectors at right angles.
struct Frame {
    dvec3 forward;
    dvec3 right;

    dvec3 up() const { return glm::cross(right, forward); }
};

/// A positive angle lowers the right side.
ENGINE_PATHS_IN_LINE Frame rolled(const Frame& frame, double angle) {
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

/// Shepperd's method, as glm::quat_cast has it, but with no matrix to store and load again.
ENGINE_PATHS_IN_LINE glm::dquat to_orientation(const Frame& frame) {
    const dvec3& x = frame.right;
    const dvec3 y = frame.up();
    const dvec3 z = -frame.forward;
    // Four times the square of each component, less 1. The largest gives the others soundly.
    const double of_w = x.x + y.y + z.z;
    const double of_x = x.x - y.y - z.z;
    const double of_y = y.y - x.x - z.z;
    const double of_z = z.z - x.x - y.y;
    const double most = std::max(std::max(of_w, of_x), std::max(of_y, of_z));
    // The division does not wait for the root.
    const double root = std::sqrt(most + 1.0);
    const double k = 0.5 / (most + 1.0);
    const auto part = [&](double product) { return product * k * root; };
    const double largest = 0.5 * root;
    if (most == of_w) return {largest, part(y.z - z.y), part(z.x - x.z), part(x.y - y.x)};
    if (most == of_x) return {part(y.z - z.y), largest, part(x.y + y.x), part(z.x + x.z)};
    if (most == of_y) return {part(z.x - x.z), part(x.y + y.x), largest, part(y.z + z.y)};
    return {part(x.y - y.x), part(z.x + x.z), part(y.z + z.y), largest};
}

}  // namespace engine_paths::detail
