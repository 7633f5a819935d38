#include "engine_paths/fit.hpp"
#include "fit/clothoid/transitions.hpp"
#include "fit/rod/curvature_limit.hpp"
#include "fit/spline/warm_start.hpp"
#include "path/errors.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The request's plane must have been found.
Result<Spline> solve(const FitRequest& request, const EarlierShape& earlier) {
    const auto pins = find_pins(request);
    if (!pins) return pins.error();
    auto spline = add_transitions(request, make_pinned_spline(request, *pins));
    if (!spline) return spline;
    return keep_curvature_limit(request, *pins, *std::move(spline), earlier);
}

/// A leg's earlier shape under a curvature limit, if the edit changed it by little.
std::optional<LegPlan> earlier_shape(const FitRequest& request, const Edit& edit,
                                     const FitMemory& memory, std::size_t leg) {
    const FitRequest& before = memory.request;
    const std::optional<std::size_t> old = edit.earlier_leg(leg);
    const double limit = request.rules.max_curvature;
    if (!old || !(std::abs(before.rules.max_curvature - limit) <= 0.25 * limit) ||
        glm::length(request.knots.chord(leg) - before.knots.chord(*old)) * limit > 1.0 ||
        request.winding(leg) != before.winding(*old) ||
        request.winding(request.knots.next(leg)) != before.winding(before.knots.next(*old))) {
        return std::nullopt;
    }
    return plan_like(memory.view(), *old);
}

/// Fits a window round the edit, held to the old directions at its ends. If the curvature there
/// comes out as it was too, the edit has died away inside the window, and the rest can be kept.
std::optional<Spline> solve_near(const FitRequest& request, const Edit& edit,
                                 const EarlierShape& earlier) {
    for (std::size_t margin = 20; const auto window = edit.window(margin); margin *= 2) {
        const auto part = solve(edit.part(*window, false), [&](std::size_t leg) {
            return earlier(request.wrapped(window->first_leg + leg));
        });
        if (!part) return std::nullopt;
        const SplineView legs = part->view();
        const auto joins = [&](int side) {
            const std::optional<Sample> old = edit.outside(*window, side);
            const Control* const control =
                request.control(request.wrapped(window->first_leg + side * window->leg_count));
            if (!old || (control != nullptr && control->corner)) return true;
            const std::size_t leg = side == 0 ? 0 : legs.leg_count() - 1;
            const double scale = glm::length(old->curvature) + 1.0 / legs.length(leg);
            return glm::length(legs.sample(leg, side).curvature - old->curvature) <= 1e-10 * scale;
        };
        if (joins(0) && joins(1)) return edit.spliced(*window, legs);
    }
    return std::nullopt;
}

Result<Spline> solve_warm(FitRequest& request, const FitMemory& memory) {
    const Edit edit(request, {}, memory);
    const EarlierShape earlier = [&](std::size_t leg) {
        return earlier_shape(request, edit, memory, leg);
    };
    request.earlier_turns = edit.earlier_turns();
    // Only an about-turn needs the plane, to say which way round it goes.
    if (!request.earlier_turns.empty()) request.find_plane();
    if (auto spline = solve_near(request, edit, earlier)) return *std::move(spline);
    request.find_plane();
    return solve(request, earlier);
}

Result<Fit> fit_request(FitRequest request, const Fit* previous) {
    const FitMemory* const memory = usable_memory(previous, request.knots.closed, false);
    if (memory == nullptr) request.find_plane();
    auto spline = memory != nullptr ? solve_warm(request, *memory) : solve(request, {});
    if (!spline) return spline.error();
    return finish_fit(std::move(request), *std::move(spline));
}

std::optional<Error> hold_curvature(const Endpoint& end, std::size_t index, FitRequest& request) {
    if (!end.curvature) return std::nullopt;
    if (!is_finite(*end.curvature) || largest_component(*end.curvature) > 1e30) {
        return waypoint_error(ErrorCode::invalid_input, index,
                              "its curvature is not finite; give a finite one, or none");
    }
    const dvec3 curvature = reject(*end.curvature, unit(end.direction));
    if (glm::length(curvature) > request.rules.max_curvature * (1.0 + 1e-9)) {
        return waypoint_error(ErrorCode::no_solution, index,
                              "its curvature, " + number_text_above(glm::length(curvature)) +
                                  ", is over the limit; raise the limit");
    }
    request.edit_control(index).curvature = curvature;
    return std::nullopt;
}

}  // namespace
}  // namespace detail

Result<Fit> fit_clothoid(std::span<const Waypoint> waypoints, const ClothoidOptions& options) {
    auto request = detail::make_request(waypoints, options.closed,
                                        {options.start_curvature, options.end_curvature,
                                         options.max_stretch, options.max_curvature, options.up});
    if (!request) return request.error();
    return detail::fit_request(*std::move(request), options.previous);
}

Result<Fit> connect(const Endpoint& from, const Endpoint& to, const ConnectOptions& options) {
    const std::array ends{Waypoint{.position = from.position, .direction = from.direction},
                          Waypoint{.position = to.position, .direction = to.direction}};
    auto request = detail::make_request(ends, false,
                                        {.max_stretch = options.max_stretch,
                                         .max_curvature = options.max_curvature,
                                         .up = options.up});
    if (!request) return request.error();
    if (auto error = detail::hold_curvature(from, 0, *request)) return *error;
    if (auto error = detail::hold_curvature(to, 1, *request)) return *error;
    return detail::fit_request(*std::move(request), nullptr);
}

}  // namespace engine_paths
