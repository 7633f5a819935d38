// Pins: the knots at which something other than smoothness decides the path's direction.
#pragma once

#include "fit/input/request.hpp"

namespace engine_paths::detail {

/// What is required of one end of a leg. With neither set, the end is natural: zero curvature.
/// With a direction alone, the curvature is free.
struct LegEnd {
    std::optional<dvec3> direction;
    std::optional<dvec3> curvature;
};

struct Pin {
    std::size_t knot = 0;
    LegEnd arriving;
    LegEnd leaving;
    /// False at a corner and at an open request's ends, where the two sides are independent.
    bool smooth = false;
    /// The leg that leaves is straight.
    bool straight = false;
    /// Placed by the fitter, and not by the author.
    bool automatic = false;
};

/// In order of knot; an open request has one at each end. `straight_legs`, in order, are held
/// straight as well as those that the controls name. Fails where controls contradict each other.
Result<std::vector<Pin>> find_pins(const FitRequest& request,
                                   std::span<const std::size_t> straight_legs = {});

/// Consecutive legs, which may cross the seam of a closed request.
struct Run {
    std::size_t first_leg = 0;
    std::size_t leg_count = 0;
    /// All of a closed request, with no ends.
    bool cyclic = false;
    LegEnd start;
    LegEnd end;
    /// A single straight leg.
    bool straight = false;
};

/// The runs between pins, from the first pin on.
std::vector<Run> runs_between(const FitRequest& request, std::span<const Pin> pins);
/// The same, but cut only where the two sides have no say in each other's curvature: at ends,
/// corners and straight legs.
std::vector<Run> independent_runs(const FitRequest& request, std::span<const Pin> pins);

}  // namespace engine_paths::detail
