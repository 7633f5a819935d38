#include "fit/taut/height_limits.hpp"

namespace engine_paths::detail {
namespace {

/// A tip's slope may be (1 + this / reach) times its leg's grade. With a reach of 1, a circle needs
/// 2 in all, and a cubic starts to run backwards at 3.
constexpr double slope_allowance = 1.5;
/// The upward curvature, times reach², chord and 1 / grade, of the cubic that is level at both
/// ends. More would gain the leg's whole rise too early.
constexpr double gaining_bend = 6.0;
/// How fast a slope may be lost, in slopes over the reach. At 6 it would turn negative.
constexpr double losing_bend = 3.0;
/// At a right angle, a tilted circle's steepest slope is pi / 2 times its chords'.
constexpr double circle_slope_excess = 0.6;
/// The cosine of the tilt beyond which a turn counts less and less as one in plan, and more as a
/// loop in a vertical plane, whose tangent has to pass through the vertical.
constexpr double upright_turn = 0.2;
/// A heading this far from the flatter chord's has gone over the top, and not round the side.
constexpr double reversed_cosine = -0.5;

Allowed oriented(double sign, double low, double high) {
    return sign > 0.0 ? Allowed{low, high} : Allowed{-high, -low};
}

}  // namespace

Allowed Incline::slopes() const {
    return oriented(grade, 0.0, std::abs(grade) * (1.0 + slope_allowance / reach));
}

Allowed Incline::bends(double slope) const {
    const double length = reach * chord;
    return oriented(is_start ? grade : -grade, -losing_bend * std::abs(slope) / length,
                    gaining_bend * std::abs(grade) / (reach * length));
}

dvec3 with_slope_in(const Allowed& slopes, const dvec3& tangent, const dvec3& fallback,
                    const dvec3& up) {
    const double slope = glm::dot(tangent, up);
    const double allowed = slopes.clamp(slope);
    if (allowed == slope) return tangent;
    dvec3 heading = reject(tangent, up);
    const dvec3 other = reject(fallback, up);
    const double size = glm::length(heading);
    if (size < least_sine || glm::dot(heading, other) < reversed_cosine * size * glm::length(other))
        heading = other;
    if (!is_direction(heading)) heading = any_perpendicular(up);
    return std::sqrt(1.0 - square(allowed)) * unit(reject(unit(heading), up)) + allowed * up;
}

dvec3 with_bend_in(const Allowed& bends, const dvec3& curvature, const dvec3& tangent,
                   const dvec3& up) {
    const double bend = glm::dot(curvature, up);
    const double excess = bend - bends.clamp(bend);
    if (excess == 0.0) return curvature;
    const dvec3 upward = reject(up, tangent);
    const double size2 = glm::dot(upward, upward);
    // On a vertical tangent, any upward part is rounding.
    return size2 > square(least_sine) ? curvature - upward * (excess / size2) : curvature;
}

double hairpin_slope(const dvec3& arriving, const dvec3& leaving, const dvec3& up) {
    const dvec3 axis = glm::cross(arriving, leaving);
    const double sine = glm::length(axis);
    const double steeper =
        std::max(std::abs(glm::dot(arriving, up)), std::abs(glm::dot(leaving, up)));
    const double in_plan = std::abs(glm::dot(axis, up));
    const double share = in_plan < upright_turn * sine ? in_plan / (upright_turn * sine) : 1.0;
    return std::lerp(1.0, steeper * (1.0 + circle_slope_excess * sine), share);
}

}  // namespace engine_paths::detail
