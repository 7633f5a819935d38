// Keeps the climb at a knot to what the legs beside it can take without passing their ends'
// heights, as Fritsch and Carlson do for slopes in "Monotone piecewise cubic interpolation".
// Every limit allows zero, so those of two legs can always be met together.
#pragma once

#include "fit/input/polyline.hpp"

namespace engine_paths::detail {

struct Allowed {
    double low = -unlimited;
    double high = unlimited;

    double clamp(double value) const { return std::clamp(value, low, high); }
    Allowed operator&(const Allowed& other) const {
        return {std::max(low, other.low), std::min(high, other.high)};
    }
};

/// One end of a leg, as height sees it.
struct Incline {
    /// Rise over chord, in the direction of travel. Exactly 0 for a level leg.
    double grade;
    double chord;
    double reach;
    bool is_start;

    /// For tangent · up.
    Allowed slopes() const;
    /// For curvature · up, at a tip with this slope.
    Allowed bends(double slope) const;
    /// Whether a slope that was given is so far from slopes() that its author wants a hump.
    bool is_overridden_by(double slope) const;
};

/// `tangent` with its slope brought within `slopes`, and as far as may be its heading in plan kept.
/// `arriving` and `leaving` are the directions of the chords there; at a loose end, the same one.
dvec3 with_slope_in(const Allowed& slopes, const dvec3& tangent, const dvec3& arriving,
                    const dvec3& leaving, const dvec3& up);
/// `curvature` with its upward part brought within `bends`, and its sideways part kept.
dvec3 with_bend_in(const Allowed& bends, const dvec3& curvature, const dvec3& tangent,
                   const dvec3& up);

/// The steepest slope that a knot between two chords should have. A hairpin on a climbing road
/// would otherwise rear up, since the line that halves its chords is steeper than either.
double hairpin_slope(const dvec3& arriving, const dvec3& leaving, const dvec3& up);

}  // namespace engine_paths::detail
