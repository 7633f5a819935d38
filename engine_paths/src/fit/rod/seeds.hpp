// First shapes for a rod's legs. They decide which of the many local minima it settles in.
#pragma once

#include <span>

#include "fit/input/pins.hpp"
#include "fit/rod/rod.hpp"
#include "fit/spline/spline.hpp"

namespace engine_paths::detail {

/// What is asked of one leg, and what is known about its likely shape.
struct LegPlan {
    /// Unset: free, and then `model` must be set.
    std::optional<double> length;
    /// The tangents at the ends of a smooth path through the same knots.
    dvec3 start_hint{0.0};
    dvec3 end_hint{0.0};
    /// A spline with a leg that this one should resemble.
    std::optional<SplineView> model;
    std::size_t model_leg = 0;
    Side bulge = Side::any;
};

/// A leg of free length that should resemble this one.
inline LegPlan plan_like(const SplineView& model, std::size_t leg) {
    return {std::nullopt, model.sample(leg, 0.0).tangent, model.sample(leg, 1.0).tangent, model,
            leg};
}

/// The direction of a leg's chord or, for a loop that has none, of the path that it leaves.
dvec3 leg_axis(const dvec3& chord, const LegPlan& plan);

/// The half angle of the arc with this slack, 1 - chord / length.
double arc_half_angle(double slack);

/// Gives every leg of the rod its edges, and every free joint its tangent. The legs' chords and
/// the fixed joints must be set. Returns the place of a leg that could not be shaped.
std::optional<std::size_t> seed_rod(const FitRequest& request, std::span<const LegPlan> plans,
                                    Rod& rod);

/// Shapes a leg of free length as the shortest path between two directions that turns no tighter
/// than `radius`. Dubins, "On curves of minimal length with a constraint on average curvature".
[[nodiscard]] bool seed_with_arcs(const FitRequest& request, const dvec3& start, const dvec3& end,
                                  double radius, RodLeg& leg);

}  // namespace engine_paths::detail
