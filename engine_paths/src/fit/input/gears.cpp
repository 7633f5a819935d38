#include "fit/input/gears.hpp"

#include "fit/input/polyline.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {

std::vector<std::size_t> gear_changes(std::span<const Waypoint> waypoints, const Knots& knots) {
    std::vector<std::size_t> changes;
    if (!knots.has_reverse) return changes;
    // Of the waypoints at one knot, the last has the leg.
    const auto gear = [&](std::size_t leg) {
        return waypoints[knots.first_waypoint[leg + 1] - 1].reverse;
    };
    for (std::size_t knot = knots.closed ? 0 : 1; knot < knots.leg_count(); ++knot) {
        if (gear(knot) != gear((knot == 0 ? knots.size() : knot) - 1)) changes.push_back(knot);
    }
    return changes;
}

std::optional<Error> add_cusps(std::span<const Waypoint> waypoints, FitRequest& request) {
    const Knots& knots = request.knots;
    for (const std::size_t knot : gear_changes(waypoints, knots)) {
        const std::size_t before = (knot == 0 ? knots.size() : knot) - 1;
        // A timed fit keeps a wait as a leg with no chord.
        if (!is_direction(knots.chord(before)) || !is_direction(knots.chord(knot))) continue;
        const dvec3 back = -unit(knots.chord(before));
        const dvec3 on = unit(knots.chord(knot));
        const Control* const earlier = request.control(before);
        const bool arrives_straight = earlier != nullptr && earlier->straight;
        Control& control = request.edit_control(knot);
        control.corner = control.cusp = true;
        if (control.direction) continue;
        if (arrives_straight && control.straight && angle_between(back, on) > 1e-9) {
            return waypoint_error(ErrorCode::no_solution, knots.first_waypoint[knot],
                                  "the gear changes between two straight legs that are not in "
                                  "line; let one of them bend");
        }
        if (arrives_straight || control.straight) {
            control.direction = control.straight ? on : back;
        } else if (glm::length(back + on) > straight_back_angle) {
            control.direction = glm::normalize(back + on);
        } else {
            control.direction = request.left_of(on);  // A three-point turn that carries on.
        }
    }
    return std::nullopt;
}

}  // namespace engine_paths::detail
