#include "fit/input/request.hpp"

#include "engine_paths/assert.hpp"
#include "fit/input/gears.hpp"
#include "fit/tolerances.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// An earlier fit's way round is given up once it would turn further than this. More lets a drag
/// wind up loops; less flips a hairpin sooner after it passes an about-turn.
constexpr double widest_kept_turn = 250.0 * pi / 180.0;
/// With less, the legs beside a sharp turn have too little length in which to make it.
constexpr double least_stretch_limit = 1.01;
/// Radians within which two directions given at one place are the same.
constexpr double same_direction = 1e-9;

std::optional<Error> check_rules(const FitRules& rules, bool closed) {
    const auto invalid = [](const char* text) {
        return make_error(ErrorCode::invalid_option, text);
    };
    if (auto error = check_curvature_option(rules.max_curvature)) return error;
    if (!(rules.max_stretch >= least_stretch_limit))
        return invalid("the stretch limit must be at least 1.01");
    if (!is_direction(rules.up)) return invalid("the up vector must be finite and not zero");
    for (const auto& curvature : {rules.start_curvature, rules.end_curvature}) {
        if (!curvature) continue;
        if (closed) return invalid("a closed path has no ends; remove the end curvatures");
        if (!(std::abs(*curvature) <= largest_input))
            return invalid("an end curvature is not finite");
        if (std::abs(*curvature) > rules.max_curvature) {
            return invalid("an end curvature is over the curvature limit; change one of them");
        }
    }
    return std::nullopt;
}

/// Repeated waypoints share a knot, and so pool their controls.
std::optional<Error> gather_controls(std::span<const Waypoint> waypoints, FitRequest& request) {
    for (const std::size_t index : request.knots.controlled) {
        const Waypoint& waypoint = waypoints[index];
        Control& control = request.edit_control(request.knots.knot_of(index));
        if (waypoint.direction) {
            const dvec3 direction = unit(*waypoint.direction);
            if (control.direction &&
                angle_between(*control.direction, direction) > same_direction) {
                return waypoint_error(ErrorCode::invalid_input, index,
                                      "it repeats an earlier position with another direction; "
                                      "remove one of the directions");
            }
            control.direction = direction;
        }
        control.corner |= waypoint.corner;
        control.straight |= waypoint.straight;
        if (waypoint.winding != 0) control.winding = waypoint.winding;
        if (waypoint.bulge != Side::any) control.bulge = waypoint.bulge;
    }
    return std::nullopt;
}

template <class Item>
std::vector<Item> renumbered(const std::vector<Item>& items, std::size_t knot_count,
                             std::size_t first, std::size_t count) {
    std::vector<Item> part;
    for (const std::size_t lap : {std::size_t{0}, knot_count}) {
        if (first + count <= lap) break;
        for (Item item : between_knots(items, lap == 0 ? first : 0, first + count - lap)) {
            item.knot = item.knot + lap - first;
            part.push_back(item);
        }
    }
    return part;
}

}  // namespace

void FitRequest::find_plane() {
    // A curvature that turns its leg by fewer radians than this is rounding, and has no say.
    constexpr double least_turn = 1e-12;
    std::vector<dvec3> directions;
    for (const Control& control : controls) {
        if (control.direction) directions.push_back(*control.direction);
        const double reach =
            glm::length(knots.chord(std::min(control.knot, knots.leg_count() - 1)));
        if (control.curvature && glm::length(*control.curvature) * reach > least_turn) {
            directions.push_back(unit(*control.curvature));
        }
    }
    plane = detail::find_plane(knots.positions, directions, knots.magnitude, rules.up);
}

const Control* FitRequest::control(std::size_t knot) const {
    const auto found = between_knots(controls, knot, knot + 1);
    return found.empty() ? nullptr : found.data();
}

Control& FitRequest::edit_control(std::size_t knot) {
    const auto place = static_cast<std::ptrdiff_t>(between_knots(controls, 0, knot).size());
    if (control(knot) == nullptr) controls.insert(controls.begin() + place, Control{.knot = knot});
    return controls[place];
}

dvec3 FitRequest::left_of(const dvec3& tangent) const {
    // A plane that is this near upright keeps the normal that it was found with.
    constexpr double upright = 1e-9;
    dvec3 above = rules.up;
    if (plane) above = glm::dot(plane->normal, above) < -upright ? -plane->normal : plane->normal;
    const dvec3 left = glm::cross(above, tangent);
    return glm::length(left) > least_sine ? glm::normalize(left) : any_perpendicular(tangent);
}

dvec3 FitRequest::rotation(const dvec3& from, const dvec3& to) const {
    // Radians short of half a turn within which a turn always goes the same way round.
    constexpr double about_turn = 1e-8;
    const dvec3 axis = glm::cross(from, to);
    const double cosine = glm::dot(from, to);
    const double sine = plane ? glm::dot(axis, plane->normal) : glm::length(axis);
    if (cosine < 0.0 && std::abs(sine) < about_turn) {
        const dvec3 about = plane ? plane->normal : glm::cross(from, left_of(from));
        return (pi - glm::dot(axis, about)) * about;
    }
    if (plane) return std::atan2(sine, cosine) * plane->normal;
    return sine > 0.0 ? axis * (std::atan2(sine, cosine) / sine) : dvec3(0.0);
}

dvec3 FitRequest::turn(std::size_t knot, const dvec3& from, const dvec3& to) const {
    const dvec3 shortest = rotation(from, to);
    const int turns = winding(knot);
    const auto earlier = between_knots(earlier_turns, knot, knot + 1);
    if (turns == 0 && earlier.empty()) return shortest;

    const dvec3 above = glm::cross(from, left_of(from));
    dvec3 axis = glm::length(shortest) > least_sine ? glm::normalize(shortest) : above;
    if (glm::dot(axis, above) < 0.0) axis = -axis;
    const dvec3 asked = shortest + (2.0 * pi * turns) * axis;
    if (earlier.empty()) return asked;
    const double laps = std::round(glm::dot(earlier[0].rotation - asked, axis) / (2.0 * pi));
    const dvec3 kept = (2.0 * pi * laps) * axis;
    return glm::length(shortest + kept) <= widest_kept_turn ? asked + kept : asked;
}

dvec3 FitRequest::turn(std::size_t knot) const {
    ENGINE_PATHS_ASSERT(knots.closed || (knot > 0 && knot + 1 < knots.size()),
                        "a turn needs two chords");
    const std::size_t before = (knot == 0 ? knots.size() : knot) - 1;
    return turn(knot, glm::normalize(chord(before)), glm::normalize(chord(knot)));
}

Result<FitRequest> make_request(std::span<const Waypoint> waypoints, bool closed, FitRules rules,
                                Repeats repeats) {
    if (auto error = check_rules(rules, closed)) return *error;
    auto knots = make_knots(waypoints, closed, repeats);
    if (!knots) return knots.error();
    rules.up = unit(rules.up);
    FitRequest request{.knots = *std::move(knots), .rules = rules};
    if (auto error = gather_controls(waypoints, request)) return *error;
    if (auto error = add_cusps(waypoints, request)) return *error;
    return request;
}

FitRequest part_of(const FitRequest& request, std::size_t first_knot, std::size_t leg_count) {
    const Knots& whole = request.knots;
    ENGINE_PATHS_ASSERT(first_knot + leg_count < (whole.closed ? 2 : 1) * whole.size(),
                        "a part lies within its request");
    FitRequest part{.rules = request.rules, .kind = request.kind};
    Knots& knots = part.knots;
    knots.waypoint_count = leg_count + 1;
    knots.magnitude = whole.magnitude;
    knots.positions.resize(leg_count + 1);
    knots.first_waypoint.resize(leg_count + 2);
    for (std::size_t i = 0; i <= leg_count; ++i) {
        knots.positions[i] = whole.positions[request.wrapped(first_knot + i)];
        knots.first_waypoint[i + 1] = static_cast<std::uint32_t>(i + 1);
    }
    part.controls = renumbered(request.controls, whole.size(), first_knot, leg_count + 1);
    part.earlier_turns = renumbered(request.earlier_turns, whole.size(), first_knot, leg_count + 1);
    if (first_knot != 0) part.rules.start_curvature.reset();
    if (first_knot + leg_count + 1 != whole.size()) part.rules.end_curvature.reset();
    return part;
}

}  // namespace engine_paths::detail
