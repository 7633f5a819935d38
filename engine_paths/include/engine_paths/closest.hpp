// The point of a Path that is nearest to a point or a ray. See docs/queries.md.
#pragma once

#include <glm/ext/vector_double3.hpp>
#include <memory>

#include "engine_paths/path.hpp"

namespace engine_paths {

namespace detail {
struct IndexData;
}

/// A query that is not finite, or lies beyond ±1e100, gets the path's start and an infinite gap.
struct Closest {
    /// Along the path, in [0, length].
    double distance = 0.0;
    /// The path's position there.
    glm::dvec3 position{0.0};
    /// From there to the point or ray, in a straight line.
    double gap = 0.0;
};

/// A spatial index of one Path: build it once and keep it. Immutable: copies share their data, any
/// number of threads may query one at once, and no query allocates or locks.
class PathIndex {
public:
    /// Time and memory follow the number of knots, not the length.
    explicit PathIndex(const Path& path);
    // Moving copies, so that no PathIndex is ever empty.
    PathIndex(const PathIndex&) = default;
    PathIndex& operator=(const PathIndex&) = default;
    ~PathIndex() = default;

    const Path& path() const ENGINE_PATHS_LIFETIME_BOUND;

    /// The nearest point of the whole path. Of several equally near, always the same one.
    Closest closest(const glm::dvec3& point) const;
    /// For picking. The ray runs forwards only; `direction` has any length but zero.
    Closest closest_to_ray(const glm::dvec3& origin, const glm::dvec3& direction) const;

private:
    std::shared_ptr<const detail::IndexData> data_;
};

/// Follows an agent: the nearest point that can be reached along the path from the distance `hint`,
/// usually the last answer, without moving far from `point`. It passes corners and a loop's seam,
/// but never jumps to another branch, even a nearer one. Needs no index and never allocates.
Closest closest_from(const Path& path, const glm::dvec3& point, double hint);

}  // namespace engine_paths
