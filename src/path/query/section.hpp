// The plane across a path, in which offsets and profiles are laid out.
#pragma once

#include <glm/gtc/quaternion.hpp>

#include "engine_paths/frames.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// Unit vectors at right angles to each other and to the tangent.
struct SectionAxes {
    dvec3 right;
    dvec3 up;

    dvec3 offset(const dvec2& point) const { return point.x * right + point.y * up; }
};

inline bool is_orientation(const glm::dquat& q) {
    return std::isnormal(glm::dot(q, q));
}

/// Takes only the roll from `orientation`, which has any length but zero.
inline SectionAxes section_axes(const dvec3& tangent, const glm::dquat& orientation) {
    const glm::dquat& q = orientation;
    const dvec3 local_y(2.0 * (q.x * q.y - q.w * q.z),
                        q.w * q.w - q.x * q.x + q.y * q.y - q.z * q.z,
                        2.0 * (q.y * q.z + q.w * q.x));
    const dvec3 across = glm::cross(tangent, local_y / glm::dot(q, q));
    const double size = glm::length(across);
    const dvec3 right = size > 1e-9 ? across * (1.0 / size) : any_perpendicular(tangent);
    return {right, glm::cross(right, tangent)};
}

/// At a corner a callback gives what leaves, so it is asked here for what arrives.
inline double just_before(double distance) {
    return distance * (1.0 - 1e-15);
}

/// What an unset `frames` option stands for.
Frames frames_or_level(const Path& path, const Frames& frames);

Error bad_frame_error(double distance);

}  // namespace engine_paths::detail
