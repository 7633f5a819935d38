#include "fit/taut/setup.hpp"

#include "fit/input/ignored_settings.hpp"
#include "fit/input/tally.hpp"
#include "fit/rounded/sizing.hpp"
#include "fit/tolerances.hpp"
#include "path/errors.hpp"
#include "query/segments.hpp"

namespace engine_paths::detail {
namespace {

constexpr Abilities taut_abilities{.name = "taut",
                                   .end_directions = true,
                                   .inner_directions = true,
                                   .corners = true,
                                   .straight_legs = true,
                                   .turn_radii = true,
                                   .cusps = true};
/// Radians, over a whole leg: a kept path that ends this nearly in line can go on straight.
constexpr double in_line = 1e-9;

std::optional<Error> check_kept(const Path& kept, std::span<const Waypoint> waypoints,
                                const TautOptions& options) {
    const auto invalid = [](const std::string& text) {
        return make_error(ErrorCode::invalid_option, text);
    };
    if (options.closed || kept.closed()) {
        return invalid("only an open path can be kept and appended to; fit a loop afresh");
    }
    const std::size_t count = kept.stations().size();
    if (count == 0 || count > waypoints.size()) {
        return invalid("the kept path has " + std::to_string(count) + " stations and there are " +
                       std::to_string(waypoints.size()) +
                       " waypoints; give one waypoint for each station, and then the new ones");
    }
    const Sample end = kept.sample(kept.length());
    if (!(glm::length(end.position - waypoints[count - 1].position) <= touching_gap(kept))) {
        return waypoint_error(ErrorCode::invalid_input, count - 1,
                              "the kept path does not end here; give the waypoints that it was "
                              "fitted to, and then the new ones");
    }
    return std::nullopt;
}

/// Drops the knots before `first`. Waypoints keep their numbers.
void drop_knots(std::size_t first, FitRequest& request) {
    Knots& knots = request.knots;
    const auto drop = [](auto& list, std::size_t count) {
        list.erase(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(count));
    };
    drop(knots.positions, first);
    drop(knots.first_waypoint, first);
    std::erase_if(knots.controlled, [&](std::size_t i) { return i < knots.first_waypoint[0]; });
    std::erase_if(request.controls, [first](const Control& own) { return own.knot < first; });
    for (Control& control : request.controls) control.knot -= first;
}

/// Makes the first new leg start as the kept path ends, unless there is a corner between them.
std::optional<Error> continue_kept(const Path& kept, std::size_t joint, double limit,
                                   std::vector<CornerWish>& wishes, TautSetup& setup) {
    FitRequest& request = setup.request;
    Knots& knots = request.knots;
    const std::size_t waypoint = kept.stations().size() - 1;
    if (joint > 0) request.edit_control(0) = {};
    wishes[0] = {};
    if (joint == knots.leg_count()) return std::nullopt;
    if (wishes[joint].radius > 0.0) {
        knots.warnings.push_back(about_waypoint(
            waypoint, "the kept path ends on it, so it is not rounded; fit afresh to round it"));
        wishes[joint] = {.bends = true};
    }
    Control& control = request.edit_control(joint);
    if (control.cusp) control.direction = -kept.sample(kept.length()).tangent;
    if (control.corner || (joint > 0 && !wishes[joint].bends)) {
        control.corner = true;
        setup.corners.push_back(joint);
        return std::nullopt;
    }
    const Sample end = kept.sample(kept.length());
    const Chord& chord = setup.polyline.chords[joint];
    const double curvature = glm::length(end.curvature);
    const double bend = angle_between(end.tangent, chord.direction) + curvature * chord.length;
    if (control.straight && bend > in_line) {
        return waypoint_error(ErrorCode::no_solution, waypoint,
                              "the kept path does not end in line with the straight leg from "
                              "here; make it a corner, or let the leg bend");
    }
    if (curvature > limit * (1.0 + limit_tolerance)) {
        return waypoint_error(ErrorCode::no_solution, waypoint,
                              "the kept path ends here with a curvature of " +
                                  number_text_above(curvature) + "; raise the limit to that");
    }
    control.direction = end.tangent;
    control.curvature = reject(end.curvature, end.tangent);
    return std::nullopt;
}

/// Gives every knot that the path does not bend smoothly through a control that parts its legs.
void part_legs(std::span<const CornerWish> wishes, TautSetup& setup) {
    FitRequest& request = setup.request;
    const Polyline& polyline = setup.polyline;
    std::vector<Control> controls;
    Tally overruled;
    auto given = request.controls.begin();
    for (std::size_t knot = 0; knot < wishes.size(); ++knot) {
        const bool has_control = given != request.controls.end() && given->knot == knot;
        if (!has_control && wishes[knot].bends) continue;
        Control& control = controls.emplace_back(has_control ? *given++ : Control{.knot = knot});
        if (wishes[knot].bends || polyline.is_end(knot)) continue;
        if (wishes[knot].radius > 0.0) {
            overruled.note(knot, control.direction.has_value());
            control.direction.reset();
        } else if (!control.corner && polyline.goes_back(knot) && control.direction &&
                   angle_between(*control.direction, polyline.chords[knot].direction) >
                       straight_back_angle) {
            continue;  // The author has said which way to turn round.
        } else if (setup.corners.empty() || setup.corners.back() != knot) {
            setup.corners.push_back(knot);
        }
        control.corner = true;
    }
    request.controls = std::move(controls);
    if (overruled.count == 0) return;
    request.knots.warnings.push_back(
        about_waypoint(request.knots.first_waypoint[overruled.worst],
                       "it is rounded, so its direction is ignored" + overruled.in_all("points") +
                           "; remove the direction or the turn radius"));
}

/// Legs run straight into a fillet, and into a stop.
void hold_to_chords(std::vector<CornerWish>& wishes, TautSetup& setup) {
    const Polyline& polyline = setup.polyline;
    for (Pin& pin : setup.pins) {
        const std::size_t knot = pin.knot;
        const Control* const control = setup.request.control(knot);
        if (control != nullptr && control->direction) wishes[knot].bends = true;
        if (control != nullptr && control->cusp) continue;
        if (pin.smooth || !(wishes[knot].radius > 0.0 || polyline.goes_back(knot))) continue;
        pin.arriving = {polyline.chords[polyline.before(knot)].direction, dvec3(0.0)};
        if (!pin.leaving.direction) pin.leaving = {polyline.chords[knot].direction, dvec3(0.0)};
    }
}

}  // namespace

Result<TautSetup> set_up_taut(std::span<const Waypoint> waypoints, const TautOptions& options,
                              const std::optional<dvec3>& start_curvature) {
    auto request = make_request(waypoints, options.closed,
                                {.max_curvature = options.max_curvature, .up = options.up});
    if (!request) return request.error();
    warn_of_ignored(waypoints, taut_abilities, request->knots);
    if (start_curvature) request->edit_control(0).curvature = start_curvature;
    std::optional<std::size_t> joint;
    if (options.keep != nullptr) {
        if (auto error = check_kept(*options.keep, waypoints, options)) return *error;
        const std::size_t end = request->knots.knot_of(options.keep->stations().size() - 1);
        joint = std::min<std::size_t>(end, 1);
        drop_knots(end - *joint, *request);
    }

    Polyline polyline(request->knots);
    TautSetup setup{*std::move(request), std::move(polyline)};
    setup.appended_leg = joint;
    Knots& knots = setup.request.knots;
    std::vector<CornerWish> wishes =
        corner_wishes(waypoints, knots, setup.polyline, {.bends = true});
    for (const Control& control : setup.request.controls) {
        if (control.cusp) wishes[control.knot] = {};
    }
    if (joint) {
        const double limit = options.max_curvature;
        if (auto error = continue_kept(*options.keep, *joint, limit, wishes, setup)) return *error;
    }
    part_legs(wishes, setup);
    auto pins = find_pins(setup.request);
    if (!pins) return pins.error();
    setup.pins = *std::move(pins);
    hold_to_chords(wishes, setup);

    const auto is_rounded = [](const CornerWish& wish) { return wish.radius > 0.0; };
    if (std::none_of(wishes.begin(), wishes.end(), is_rounded)) return setup;
    auto fillets =
        size_fillets(knots, setup.polyline, wishes, {.max_curvature = options.max_curvature});
    if (!fillets) return fillets.error();
    setup.fillets = *std::move(fillets);
    for (std::size_t knot = 0; knot < wishes.size(); ++knot) {
        const bool is_lost = is_rounded(wishes[knot]) && !setup.fillets[knot].exists();
        if (is_lost && setup.polyline.turns[knot] > no_turn) setup.corners.push_back(knot);
    }
    std::sort(setup.corners.begin(), setup.corners.end());
    return setup;
}

}  // namespace engine_paths::detail
