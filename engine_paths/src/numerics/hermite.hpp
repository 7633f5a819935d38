// The cubic with given slopes at its ends.
#pragma once

#include <algorithm>
#include <glm/geometric.hpp>

namespace engine_paths::detail {

/// Goes from zero to `change` as t goes from 0 to 1. `Value` is double or a vector.
template <class Value>
struct Hermite {
    Value change{0.0};
    Value start_slope{0.0};
    Value end_slope{0.0};

    Value at(double t) const {
        const double rest = 1.0 - t;
        return t * t * (1.0 + 2.0 * rest) * change +
               t * rest * (rest * start_slope - t * end_slope);
    }
};

template <class Value>
struct Secant {
    Value slope{0.0};
    double length = 0.0;
};

/// The slope at a key: the parabola's through its neighbours, limited so that nothing overshoots.
template <class Value>
Value slope_between(const Secant<Value>& before, const Secant<Value>& after) {
    if (!(glm::dot(before.slope, after.slope) > 0.0)) return Value(0.0);
    const Value slope = (before.slope * after.length + after.slope * before.length) /
                        (before.length + after.length);
    const double most = 2.0 * std::min(glm::length(before.slope), glm::length(after.slope));
    return slope * std::min(1.0, most / glm::length(slope));
}

/// 0 up to t = 0, 1 from t = 1, and smooth between.
inline double smooth_step(double t) {
    return Hermite<double>{.change = 1.0}.at(std::clamp(t, 0.0, 1.0));
}

}  // namespace engine_paths::detail
