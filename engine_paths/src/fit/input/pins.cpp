#include "fit/input/pins.hpp"

#include "engine_paths/assert.hpp"
#include "fit/tolerances.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// How far rounding, in a direction that was typed in and in the coordinates, can part that
/// direction from a chord. In radians.
double chord_noise(const FitRequest& request, std::size_t leg) {
    constexpr double direction_noise = 1e-9;
    return direction_noise +
           coordinate_noise * request.knots.magnitude / glm::length(request.chord(leg));
}

/// `before` and `after` are the straight legs that meet at the knot, if any.
Result<Pin> make_pin(const FitRequest& request, std::size_t knot, std::optional<std::size_t> before,
                     std::optional<std::size_t> after) {
    const Control* const found = request.control(knot);
    const Control control = found != nullptr ? *found : Control{};
    const bool is_last = !request.knots.closed && knot + 1 == request.knots.size();
    const bool is_end = is_last || (!request.knots.closed && knot == 0);
    Pin pin{.knot = knot, .smooth = !control.corner && !is_end, .straight = after.has_value()};

    LegEnd& own = is_last ? pin.arriving : pin.leaving;
    own = {control.direction, control.curvature};
    if (request.plane && own.direction) {
        own.direction = glm::normalize(reject(*own.direction, request.plane->normal));
    }
    // At the last knot of a part, a cusp's direction still belongs to the leg that would leave.
    if (control.cusp && own.direction) pin.arriving = {-*own.direction};
    double noise = 0.0;
    const auto hold_straight = [&](LegEnd& end, std::size_t leg) {
        const dvec3 along = glm::normalize(request.chord(leg));
        noise += chord_noise(request, leg);
        const bool agrees = !end.direction || angle_between(*end.direction, along) <= noise;
        end = {along, dvec3(0.0)};
        return agrees;
    };
    bool agrees = !after || hold_straight(pin.leaving, *after);
    if (pin.smooth) pin.arriving = pin.leaving;
    agrees = agrees && (!before || hold_straight(pin.arriving, *before));
    if (pin.smooth && !after) pin.leaving = pin.arriving;
    if (agrees) return pin;
    return waypoint_error(ErrorCode::no_solution, request.knots.first_waypoint[knot],
                          control.direction
                              ? "its direction is not along the straight leg that it touches; "
                                "remove the direction, or let the leg bend"
                              : "two straight legs meet here at an angle; make it a corner, or "
                                "let one of them bend");
}

}  // namespace

Result<std::vector<Pin>> find_pins(const FitRequest& request,
                                   std::span<const std::size_t> straight_legs) {
    const Knots& knots = request.knots;
    std::vector<std::size_t> straight(straight_legs.begin(), straight_legs.end());
    std::vector<std::size_t> pinned;
    if (!knots.closed) pinned = {0, knots.size() - 1};
    for (const Control& control : request.controls) {
        if (control.direction || control.corner) pinned.push_back(control.knot);
        if (control.straight && control.knot < knots.leg_count()) straight.push_back(control.knot);
    }
    for (const std::size_t leg : straight) pinned.insert(pinned.end(), {leg, knots.next(leg)});
    std::sort(straight.begin(), straight.end());
    std::sort(pinned.begin(), pinned.end());
    pinned.erase(std::unique(pinned.begin(), pinned.end()), pinned.end());

    const auto if_straight = [&straight](std::size_t leg) {
        return std::binary_search(straight.begin(), straight.end(), leg) ? std::optional(leg)
                                                                         : std::nullopt;
    };
    std::vector<Pin> pins;
    pins.reserve(pinned.size());
    for (const std::size_t knot : pinned) {
        const std::size_t before = (knot == 0 ? knots.size() : knot) - 1;
        auto pin = make_pin(request, knot, if_straight(before), if_straight(knot));
        if (!pin) return pin.error();
        pins.push_back(*pin);
    }
    return pins;
}

std::vector<Run> runs_between(const FitRequest& request, std::span<const Pin> pins) {
    ENGINE_PATHS_ASSERT(request.knots.closed || pins.size() >= 2,
                        "an open path has a pin at each end");
    if (pins.empty()) return {Run{.leg_count = request.knots.size(), .cyclic = true}};
    std::vector<Run> runs;
    for (std::size_t i = 0; i + (request.knots.closed ? 0 : 1) < pins.size(); ++i) {
        const Pin& from = pins[i];
        const Pin& to = pins[(i + 1) % pins.size()];
        const std::size_t lap = to.knot > from.knot ? 0 : request.knots.size();
        runs.push_back({.first_leg = from.knot,
                        .leg_count = to.knot + lap - from.knot,
                        .start = from.leaving,
                        .end = to.arriving,
                        .straight = from.straight});
        ENGINE_PATHS_ASSERT(!from.straight || runs.back().leg_count == 1,
                            "a straight leg is a run by itself");
    }
    return runs;
}

std::vector<Run> independent_runs(const FitRequest& request, std::span<const Pin> pins) {
    std::vector<Pin> breaks;
    for (const Pin& pin : pins) {
        if (!pin.smooth || pin.leaving.curvature) breaks.push_back(pin);
    }
    return runs_between(request, breaks);
}

}  // namespace engine_paths::detail
