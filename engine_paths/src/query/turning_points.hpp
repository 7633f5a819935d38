// The minima and maxima of a smooth function along a segment: a gap, a height or a coordinate.
//
// On so gentle a curve, the quintic that matches the function's value and two derivatives at both
// ends is all but exact, and its Bézier control points show whether the slope can change sign more
// than once. If it can, the interval is halved; if not, Newton's method finds the one root.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "numerics/roots.hpp"

namespace engine_paths::detail {

/// A function's value and first two derivatives.
struct Jet {
    double at = 0.0;
    double value = 0.0;
    double slope = 0.0;
    double bend = 0.0;
};

/// A root of the slope between two places at which it has opposite signs.
template <class Function>
Jet level_point(const Function& f, const Jet& low, const Jet& high) {
    const double span = high.at - low.at;
    const double sign = low.slope < 0.0 ? 1.0 : -1.0;
    const double guess = low.at + span * low.slope / (low.slope - high.slope);
    // Rounding would stall the search, so it stops early and the last step is taken here.
    double last_step = 0.0;
    const double root = rising_root(low.at, high.at, guess, [&](double at) {
        const Jet here = f(at);
        const bool near = std::abs(here.slope) < 1e-8 * span * std::abs(here.bend);
        if (near) last_step = -here.slope / here.bend;
        return ValueAndSlope{near ? 0.0 : sign * here.slope, sign * here.bend};
    });
    return f(std::clamp(root + last_step, low.at, high.at));
}

/// True if, between two places, the slope changes sign once at most or is lost in `noise`.
inline bool turns_at_most_once(const Jet& low, const Jet& high, double noise) {
    const double h = high.at - low.at;
    // Control points of the quintic's derivative, times h.
    std::array<double, 5> slopes{h * low.slope, h * (low.slope + 0.25 * h * low.bend), 0.0,
                                 h * (high.slope - 0.25 * h * high.bend), h * high.slope};
    slopes[2] = 5.0 * (high.value - low.value) - (slopes[0] + slopes[1] + slopes[3] + slopes[4]);

    const auto [least, most] = std::minmax({slopes[0], slopes[1], slopes[2], slopes[3], slopes[4]});
    // The margin covers the difference between the quintic and the function.
    const double margin = 0.02 * (most - least) - 10.0 * noise;
    if (least >= margin || most <= -margin) return true;
    const auto [least_rise, most_rise] =
        std::minmax({slopes[1] - slopes[0], slopes[2] - slopes[1], slopes[3] - slopes[2],
                     slopes[4] - slopes[3]});
    return least_rise >= margin || most_rise <= -margin;
}

/// Visits places in (low, high], in order and ending with `high`, such that `f` is monotonic from
/// each to the next. `noise` is the rounding error in its values. Stops, and returns false, as
/// soon as `visit` does.
template <class Function, class Visit>
bool visit_monotonic_runs(const Function& f, Jet low, const Jet& high, double noise,
                          const Visit& visit) {
    std::array<Jet, 16> ahead;
    std::size_t depth = 0;
    ahead[0] = high;
    // Real turning points need few splits; the limit is for noise that was underestimated.
    for (int splits_left = 64;;) {
        const Jet& next = ahead[depth];
        if (splits_left > 0 && depth + 1 < ahead.size() && !turns_at_most_once(low, next, noise)) {
            --splits_left;
            ahead[++depth] = f(0.5 * (low.at + next.at));
            continue;
        }
        const bool turns =
            (low.slope < 0.0 && next.slope > 0.0) || (low.slope > 0.0 && next.slope < 0.0);
        if (turns && !visit(level_point(f, low, next))) return false;
        if (!visit(next)) return false;
        if (depth == 0) return true;
        low = ahead[depth--];
    }
}

/// As visit_monotonic_runs, over all of [from, to] with both its ends.
template <class Function, class Visit>
bool visit_extremes(const Function& f, double from, double to, double noise, const Visit& visit) {
    const Jet low = f(from);
    return visit(low) && visit_monotonic_runs(f, low, f(to), noise, visit);
}

}  // namespace engine_paths::detail
