// The first half of a clothoid fit: plain splines between pins. transitions.hpp is the second.
#pragma once

#include "fit/input/pins.hpp"
#include "fit/spline/spline.hpp"

namespace engine_paths::detail {

/// Meets every knot and direction, but its curvature may jump at the pins.
struct PinnedSpline {
    Spline spline;
    /// In order: the author's, and those added where the plain spline failed.
    std::vector<Pin> pins;
    /// In order: legs between two pins that no single clothoid spans. Their chords stand in.
    std::vector<std::size_t> unsolved;
};

PinnedSpline make_pinned_spline(const FitRequest& request, std::vector<Pin> pins);

}  // namespace engine_paths::detail
