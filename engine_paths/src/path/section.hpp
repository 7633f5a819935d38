// The plane across a path, in which offsets and profiles are laid out.
#pragma once

#include <optional>

#include "engine_paths/frames.hpp"
#include "path/level_frames.hpp"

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

/// Section axes from a `frames` option. With none, they are level with z up.
class SectionFrames {
public:
    /// `frames` must outlive this.
    SectionFrames(const Path& path, const Frames& frames);

    /// `tangent` is the path's at `distance`. NaN if the frame there is not an orientation.
    SectionAxes at(double distance, const dvec3& tangent) const;
    /// The same for a batch of the path's samples.
    void at(std::span<const double> distances, const Sample* samples, SectionAxes* axes) const;

private:
    const Frames& frames_;
    std::optional<LevelFrames> level_;
};

/// At a corner a callback gives what leaves, so it is asked here for what arrives.
inline double just_before(double distance) {
    return distance * (1.0 - 1e-15);
}

Error bad_frame_error(double distance);

}  // namespace engine_paths::detail
