// Roots in one variable, within a bracket.
#pragma once

#include <algorithm>
#include <cmath>

#include "engine_paths/assert.hpp"

namespace engine_paths::detail {

struct ValueAndSlope {
    double value;
    double slope;
};

/// Where `f` rises through zero in [low, high]: Newton's method, with bisection whenever a step
/// would leave the bracket. The slope need only be roughly right. With no root, it returns the
/// nearer end to within rounding.
template <class Function>
double rising_root(double low, double high, double guess, const Function& f) {
    ENGINE_PATHS_ASSERT(!(low > high), "a bracket's ends are in order");
    const double tolerance = 1e-15 * (high - low);
    double x = std::clamp(guess, low, high);
    for (int step = 0; step < 100; ++step) {
        const ValueAndSlope at = f(x);
        if (at.value == 0.0) break;
        (at.value < 0.0 ? low : high) = x;
        double next = x - at.value / at.slope;
        if (next == x && std::isfinite(at.slope)) break;
        if (!(next > low && next < high)) next = 0.5 * (low + high);
        const bool settled = std::abs(next - x) <= tolerance;
        x = next;
        if (settled) break;
    }
    return x;
}

struct Bracket {
    double low;
    double high;
};

/// Narrows the bracket to neighbouring numbers, keeping `is_past` false at the low end and true at
/// the high one.
template <class Predicate>
Bracket bisect(Bracket bracket, const Predicate& is_past) {
    for (int step = 0; step < 100; ++step) {
        const double middle = 0.5 * (bracket.low + bracket.high);
        if (!(middle > bracket.low && middle < bracket.high)) break;
        (is_past(middle) ? bracket.high : bracket.low) = middle;
    }
    return bracket;
}

}  // namespace engine_paths::detail
