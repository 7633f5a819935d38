// Measures how well a cubic stands in for a curve.
#pragma once

#include <array>

#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// Power coefficients, for t in [0, 1].
using CubicTerms = std::array<dvec3, 4>;

/// The cubic from the origin to `chord`, with these velocities at its ends.
inline CubicTerms hermite_cubic(const dvec3& chord, const dvec3& leaving, const dvec3& arriving) {
    return {dvec3(0.0), leaving, 3.0 * chord - 2.0 * leaving - arriving,
            leaving + arriving - 2.0 * chord};
}

struct CubicFoot {
    double t;
    double gap;
};

/// The point of a gentle cubic that is nearest to one close by, starting from a guess.
inline CubicFoot foot_on_cubic(const CubicTerms& c, const dvec3& point, double t) {
    const auto offset = [&] { return c[0] + t * (c[1] + t * (c[2] + t * c[3])) - point; };
    for (int step = 0; step < 3; ++step) {
        const dvec3 velocity = c[1] + t * (2.0 * c[2] + (3.0 * t) * c[3]);
        const double speed2 = glm::dot(velocity, velocity);
        if (!(speed2 > 0.0)) break;
        t = std::clamp(t - glm::dot(offset(), velocity) / speed2, 0.0, 1.0);
    }
    return {t, glm::length(offset())};
}

}  // namespace engine_paths::detail
