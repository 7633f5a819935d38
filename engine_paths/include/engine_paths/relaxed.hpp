// From a route and some room to the smoothest path that fits. See docs/clearance.md.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "engine_paths/clearance.hpp"
#include "engine_paths/fit.hpp"
#include "engine_paths/width.hpp"

namespace engine_paths {

/// Give at least one kind of room: `within`, `widths` or `obstacles`. The path keeps to them all.
struct RelaxedOptions {
    bool closed = false;
    /// R in the cost, > 0: the radius at which a wider turn stops being worth its length. It may be
    /// infinite with `within` or `widths`. Unset: infinite on a road, and otherwise 4 times the
    /// clearance, or else `within`, up to half of the route's length.
    std::optional<double> radius;

    /// Room: at most this far from the polyline through the waypoints, > 0. The path follows the
    /// polyline in order, and where that doubles back it comes within twice this of the tip.
    std::optional<double> within;

    /// Room: a road, with one width for each waypoint. Its edges lie along the level normals of the
    /// clothoid through the waypoints. A side that is NaN is taken from its neighbours.
    std::vector<Width> widths;
    /// The least distance from each edge, seen from above; >= 0.
    double margin = 0.0;

    /// Room: at least `clearance` (> 0) from these, and on the same side of each as the route.
    /// The route may come nearer, and may touch them, but must not pass through.
    Obstacles obstacles;
    double clearance = 0.0;

    /// For ground vehicles: the path moves only sideways, and takes its heights, smoothed, from
    /// the route. A road implies it.
    bool keep_height = false;
    /// 1 / the smallest turning radius, > 0. Holds everywhere, or the fit is refused.
    double max_curvature = std::numeric_limits<double>::infinity();
    /// What heights and a road's left are measured by, and Path::up(). Any length but zero.
    glm::dvec3 up{0.0, 0.0, 1.0};
    /// Called on the fitting thread with an estimate that rises to 1. Return false to stop the
    /// fit, which then fails with ErrorCode::cancelled.
    std::function<bool(double done)> progress;
};

/// The path of least ∫ curvature² ds + length / R² in the room given, with continuous curvature.
/// Success means that all of it, and not only samples, was proven to be in that room.
///
/// It meets an open route's ends and each waypoint that is `pinned`, is a `corner` or has a
/// `direction`. The others only say which way to go, and their stations are the nearest places.
Result<Fit> fit_relaxed(std::span<const Waypoint> waypoints, const RelaxedOptions& options);

}  // namespace engine_paths
