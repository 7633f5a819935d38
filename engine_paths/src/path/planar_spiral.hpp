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

/// `turn` and `ramp` as in fresnel(). Takes the functions to use for it and for unit_complex().
template <auto Fresnel, auto UnitComplex>
inline PlanarStep clothoid_step_by(double turn, double ramp, double distance) {
    const dvec2 mean_heading = UnitComplex(0.5 * turn - ramp * (1.0 / 6.0));
    return {distance * complex_product(mean_heading, Fresnel(turn, ramp)), UnitComplex(turn)};
}

/// For any turn; the rare case, kept out of line.
PlanarStep wide_clothoid_step(double turn, double ramp, double distance);

/// `turn` and `ramp` as in fresnel().
inline PlanarStep clothoid_step_turning(double turn, double ramp, double distance) {
    if (!is_slight(turn, ramp)) return wide_clothoid_step(turn, ramp, distance);
    return clothoid_step_by<fresnel_series::sum<3, 5>, fresnel_series::circle<6>>(turn, ramp,
                                                                                  distance);
}

inline PlanarStep clothoid_step(double curvature, double slope, double distance) {
    const double ramp = 0.5 * slope * distance * distance;
    return clothoid_step_turning(curvature * distance + ramp, ramp, distance);
}

/// For a heading that turns at the sum of rates[i] * u^i while u runs from 0 to 1. The rates'
/// magnitudes should add up to less than about 2.
PlanarStep series_step(std::span<const double> rates, double distance);

inline SpiralFrame after_step(const SpiralFrame& start, const PlanarStep& step) {
    return {start.position + (step.offset.x * start.tangent + step.offset.y * start.normal),
            step.heading.x * start.tangent + step.heading.y * start.normal,
            step.heading.x * start.normal - step.heading.y * start.tangent};
}

/// evaluate() for any piece but a plane clothoid.
Sample evaluate_rarer(const Piece& piece, double distance);

/// evaluate(), with the plane clothoid, by far the commonest piece, in line.
inline Sample evaluate_in_line(const Piece& piece, double distance) {
    const auto* spiral = std::get_if<PlanarSpiral>(&piece);
    if (spiral == nullptr || spiral->bend != 0.0) return evaluate_rarer(piece, distance);
    const SpiralFrame frame =
        after_step(spiral->start, clothoid_step(spiral->curvature, spiral->slope, distance));
    return {frame.position, frame.tangent,
            (spiral->curvature + spiral->slope * distance) * frame.normal};
}

}  // namespace engine_paths::detail
