// Which way is up along a Path, and coordinates that follow it. See docs/queries.md.
#pragma once

#include <functional>
#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/vector_double3.hpp>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"

namespace engine_paths {

/// The orientation at each distance: it maps local -Z to forward, +Y to up and so +X to the right.
/// A Motion gives one with banking and roll: `[&](double s) { return motion.frame(s); }`.
/// In options, leaving it unset means level_frames(path).
using Frames = std::function<glm::dquat(double distance)>;

/// No roll, except as needed to pass smoothly through vertical stretches. `up` has any length but
/// zero, and is path.up() if left out. The result keeps its own copy of the path; calling it never
/// allocates.
Result<Frames> level_frames(const Path& path, const glm::dvec3& up = detail::unset_up());

/// A place, given by a distance along a path and an offset in the frame there.
struct PathCoordinates {
    /// Clamps or wraps as in Path::sample.
    double distance = 0.0;
    double right = 0.0;
    double above = 0.0;
    /// From a closest point this is 0, except beyond an open path's ends and outside a corner.
    double ahead = 0.0;
};

/// `distance` is that of the closest point, from a PathIndex or closest_from. Unset `frames` are
/// level by path.up(), but worked out afresh at each distance, so they flip at the vertical.
PathCoordinates to_path_coordinates(const Path& path, const Frames& frames, const glm::dvec3& point,
                                    double distance);
/// The inverse of to_path_coordinates.
glm::dvec3 to_world(const Path& path, const Frames& frames, const PathCoordinates& coordinates);

}  // namespace engine_paths
