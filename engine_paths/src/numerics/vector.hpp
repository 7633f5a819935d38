// Small vector helpers that GLM lacks.
#pragma once

#include <algorithm>
#include <cmath>
#include <glm/ext/vector_double2.hpp>
#include <glm/ext/vector_double3.hpp>
#include <glm/geometric.hpp>
#include <limits>
#include <numbers>

// The project's CMake sees to this; another build system must do the same.
#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \
    defined(_M_FP_FAST)
#error "engine_paths tests for NaN: compile its sources without -ffast-math or /fp:fast"
#endif

namespace engine_paths::detail {

using glm::dvec2;
using glm::dvec3;

inline constexpr double pi = std::numbers::pi;
inline constexpr double unlimited = std::numeric_limits<double>::infinity();

inline double square(double x) {
    return x * x;
}

inline bool is_finite(const dvec3& v) {
    return std::isfinite(v.x) && std::isfinite(v.y) && std::isfinite(v.z);
}

inline double largest_component(const dvec3& v) {
    return std::max(std::abs(v.x), std::max(std::abs(v.y), std::abs(v.z)));
}

/// True for a finite vector that is not zero.
inline bool is_direction(const dvec3& v) {
    return is_finite(v) && largest_component(v) > 0.0;
}

/// Normalises without overflow or underflow. `v` must be a direction.
inline dvec3 unit(const dvec3& v) {
    return glm::normalize(v / largest_component(v));
}

/// The part of `v` at right angles to the unit vector `axis`.
inline dvec3 reject(const dvec3& v, const dvec3& axis) {
    return v - glm::dot(v, axis) * axis;
}

/// Some unit vector at right angles to the unit vector `v`.
inline dvec3 any_perpendicular(const dvec3& v) {
    return glm::normalize(std::abs(v.z) < 0.8 ? dvec3(-v.y, v.x, 0.0) : dvec3(v.z, 0.0, -v.x));
}

/// In [0, pi], accurate at both ends of the range.
inline double angle_between(const dvec3& a, const dvec3& b) {
    return std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b));
}

/// Turns `v` about `rotation` by its length in radians.
inline dvec3 rotated(const dvec3& v, const dvec3& rotation) {
    const double angle2 = glm::dot(rotation, rotation);
    double sine = 1.0 - angle2 / 6.0 + angle2 * angle2 / 120.0;  // sin(a) / a
    double versine = 0.5 - angle2 / 24.0;                        // (1 - cos a) / a²
    if (angle2 > 1e-5) {
        const double angle = std::sqrt(angle2);
        sine = std::sin(angle) / angle;
        versine = (1.0 - std::cos(angle)) / angle2;
    }
    const dvec3 across = glm::cross(rotation, v);
    return v + sine * across + versine * glm::cross(rotation, across);
}

/// Turns `v` as the shortest rotation that takes the unit vector `from` to the unit vector `to`.
/// `v` must be at right angles to `from`.
inline dvec3 transported(const dvec3& v, const dvec3& from, const dvec3& to) {
    const dvec3 sum = from + to;
    const double size2 = glm::dot(sum, sum);
    return size2 > 1e-20 ? v - (2.0 * glm::dot(v, sum) / size2) * sum : v;
}

}  // namespace engine_paths::detail
