// Plane curves given by their curvature. Inline, because sampling and fitting spend their time
// here.
#pragma once

#include <span>

#include "numerics/fresnel.hpp"
#include "path/piece.hpp"

namespace engine_paths::detail {

/// Where a plane curve ends, in the coordinates (tangent, normal) of its start.
struct PlanarStep {
    dvec2 offset;
    dvec2 heading;
};

inline PlanarStep clothoid_step(double curvature, double slope, double distance) {
    const double twist = 0.5 * slope * distance * distance;
    const double turn = curvature * distance + twist;
    const dvec2 mean_heading = unit_complex(0.5 * turn - twist * (1.0 / 6.0));
    return {distance * complex_product(mean_heading, fresnel(turn, twist)), unit_complex(turn)};
}

/// For a heading that turns at the sum of rates[i] * u^i while u runs from 0 to 1. The rates'
/// magnitudes should add up to less than about 2.
PlanarStep series_step(std::span<const double> rates, double distance);

inline SpiralFrame after_step(const SpiralFrame& start, const PlanarStep& step) {
    return {start.position + (step.offset.x * start.tangent + step.offset.y * start.normal),
            step.heading.x * start.tangent + step.heading.y * start.normal,
            step.heading.x * start.normal - step.heading.y * start.tangent};
}

}  // namespace engine_paths::detail
