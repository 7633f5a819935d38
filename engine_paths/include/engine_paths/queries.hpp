// Bounds and crossings of Paths, and new Paths made from old ones. See docs/queries.md.
#pragma once

#include <glm/ext/quaternion_double.hpp>
#include <glm/ext/vector_double3.hpp>
#include <optional>
#include <span>
#include <vector>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"

namespace engine_paths {

struct Bounds {
    glm::dvec3 min{0.0};
    glm::dvec3 max{0.0};
};

/// The smallest box along the axes that holds the path. Visits the whole path.
Bounds bounds(const Path& path);

struct PlaneCrossing {
    double distance = 0.0;
    /// 1 if the path passes to the side that the normal points to, -1 if it passes to the other,
    /// and 0 if it touches the plane and turns back, or never leaves it.
    int direction = 0;
};

/// Where the path meets the plane through `point`, in order. A stretch that lies in the plane
/// counts once, at its start. `normal` has any length but zero.
Result<std::vector<PlaneCrossing>> plane_crossings(const Path& path, const glm::dvec3& point,
                                                   const glm::dvec3& normal);

/// Curves in space seldom meet exactly, so say what counts. By default they must touch.
struct CrossingOptions {
    /// Passing within this gap counts; >= 0. Rounding error is always allowed for.
    double within = 0.0;
    /// Ignores separation in this direction: with up, a bridge crosses the road under it.
    /// Any length but zero.
    std::optional<glm::dvec3> seen_along;
};

struct Crossing {
    /// The distances along the first path and the second. On one path, first < second.
    double first = 0.0;
    double second = 0.0;
    /// Between the two positions, in space: a bridge's clearance.
    double gap = 0.0;
};

/// In order of `first`. Each encounter counts once, at its closest approach, however long the
/// paths stay together.
Result<std::vector<Crossing>> crossings(const Path& first, const Path& second,
                                        const CrossingOptions& options = {});
/// As crossings. Stretches that have been within `within` ever since they were one, as the legs of
/// a narrow hairpin have, do not count.
Result<std::vector<Crossing>> self_crossings(const Path& path, const CrossingOptions& options = {});

// These four are exact: they reuse the path's own curves and fit nothing. They keep its up; a
// join keeps the first path's.

/// The open path between two distances, with the stations and corners that lie there. An open path
/// clamps them and needs from < to. A closed one wraps them and runs forwards, across the seam if
/// need be, for at most one lap.
Result<Path> trim(const Path& path, double from, double to);

/// Distance s on the result is length - s on the path. Stations are those of the waypoints in
/// reverse order, except that a loop with no closing waypoint keeps its first one first.
Path reverse(const Path& path);

struct JoinOptions {
    /// Also joins the last path's end to the first one's start.
    bool closed = false;
};

/// One path after another. Each must start where the last one ends; connect() bridges a gap.
/// Where the tangents differ there is a corner. A station on both sides of a joint is kept once.
Result<Path> join(std::span<const Path> paths, const JoinOptions& options = {});

/// Rotates about the origin, then translates. `rotation` has any length but zero.
/// Up belongs to the world, so it does not turn: a tilted road is still levelled by the same
/// gravity. To move the path to a world with another up, give that as `up`; any length but zero.
Result<Path> transform(const Path& path, const glm::dquat& rotation, const glm::dvec3& translation,
                       const glm::dvec3& up = detail::unset_up());

}  // namespace engine_paths
