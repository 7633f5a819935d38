// The first half of a clothoid fit: plain splines between pins.
#pragma once

#include "fit/course/pins.hpp"
#include "fit/course/spline.hpp"

namespace engine_paths::detail {

/// Meets every knot and direction, but its curvature may jump at the pins.
struct RoughSpline {
    Spline spline;
    /// In order: the author's, and those added where the plain spline failed.
    std::vector<Pin> pins;
    /// In order: legs between two pins that no single clothoid spans. Their chords stand in.
    std::vector<std::size_t> unsolved;
};

RoughSpline make_rough_spline(const Course& course, std::vector<Pin> pins);

}  // namespace engine_paths::detail
