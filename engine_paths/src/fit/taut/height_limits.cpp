#include "fit/taut/height_limits.hpp"

#include "fit/tolerances.hpp"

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
/// A given slope is obeyed, and the heights kept too, up to this many times what the curve would
/// choose. Beyond that, keeping them would take a kink.
constexpr double steepest_obeyed = 3.0;
/// A slope that is less than this is rounding.
constexpr double level_noise = 1e-11;
/// A heading this far from the flatter chord's has gone over the top, and not round the side.
constexpr double reversed_cosine = -0.5;

/// The sine of the turn in plan, times both chords' lengths in plan. 0 in a vertical plane.
double turn_in_plan(const dvec3& arriving, const dvec3& leaving, const dvec3& up) {
    const dvec3 axis = glm::cross(arriving, leaving);
    const double upward = glm::dot(axis, up);
    return square(upward) > square(least_sine) * glm::dot(axis, axis) ? upward : 0.0;
}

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

bool Incline::is_overridden_by(double slope) const {
    const double eased = slope / steepest_obeyed;
    return std::abs(eased - slopes().clamp(eased)) > level_noise;
}

dvec3 with_slope_in(const Allowed& slopes, const dvec3& tangent, const dvec3& arriving,
                    const dvec3& leaving, const dvec3& up) {
    const double slope = glm::dot(tangent, up);
    const double allowed = slopes.clamp(slope);
    if (allowed == slope) return tangent;
    dvec3 heading = reject(tangent, up);
    const dvec3 from = reject(arriving, up);
    const dvec3 to = reject(leaving, up);
    // In a hairpin, what may not go over the top goes round the side.
    const double side = turn_in_plan(arriving, leaving, up);
    if (side != 0.0 && glm::dot(from, to) < 0.0) {
        heading += std::copysign((slope - allowed) * glm::dot(from, to), side) *
                   unit(glm::cross(up, from - to));
    }
    // Near the vertical a heading can be lost or reversed. The flatter chord's then stands in.
    const dvec3 other =
        std::abs(glm::dot(leaving, up)) * from + std::abs(glm::dot(arriving, up)) * to;
    const double size = glm::length(heading);
    const bool is_reversed =
        side == 0.0 && glm::dot(heading, other) < reversed_cosine * size * glm::length(other);
    if (size < least_sine || is_reversed) heading = other;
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
    // A loop in a vertical plane has to pass through the vertical.
    if (turn_in_plan(arriving, leaving, up) == 0.0) return 1.0;
    const double steeper =
        std::max(std::abs(glm::dot(arriving, up)), std::abs(glm::dot(leaving, up)));
    return steeper * (1.0 + circle_slope_excess * glm::length(glm::cross(arriving, leaving)));
}

}  // namespace engine_paths::detail
