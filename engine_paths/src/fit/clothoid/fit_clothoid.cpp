// Three stages, each of which remakes only the legs that need it: the plain spline between pins,
// transitions where its curvature jumps, and a rod where it turns too tightly. A warm start runs
// the same stages on a window round the edit.
#include "fit/clothoid/fit_clothoid.hpp"

#include "fit/clothoid/ballooning.hpp"
#include "fit/clothoid/transitions.hpp"
#include "fit/input/ignored_settings.hpp"
#include "fit/rod/curvature_limit.hpp"
#include "fit/spline/warm_start.hpp"
#include "fit/tolerances.hpp"
#include "path/errors.hpp"

namespace engine_paths {
namespace detail {
namespace {

constexpr Abilities clothoid_abilities{.name = "clothoid",
                                       .end_directions = true,
                                       .inner_directions = true,
                                       .corners = true,
                                       .straight_legs = true,
                                       .windings = true,
                                       .cusps = true};

/// The legs on each side of an edit that are fitted again at first. On even data an edit fades to
/// about a quarter with each leg, so this many hide it. The margin doubles until it does.
constexpr std::size_t first_window_margin = 20;
/// A window joins the earlier path if the curvature jumps by less than this share of itself, or
/// of 1 / length: a few times what Newton's method leaves at any knot.
constexpr double window_join_tolerance = 1e-10;
/// A leg starts from its earlier shape while the curvature limit has changed by no more than this
/// share, and its chord by no more than this many turning radii. More holds on to stale loops.
constexpr double small_limit_change = 0.25;
constexpr double small_chord_change = 1.0;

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
    if (!old || !(std::abs(before.rules.max_curvature - limit) <= small_limit_change * limit) ||
        glm::length(request.knots.chord(leg) - before.knots.chord(*old)) * limit >
            small_chord_change ||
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
    for (std::size_t margin = first_window_margin; const auto window = edit.window(margin);
         margin *= 2) {
        const auto part = solve(edit.part(*window, Held::direction), [&](std::size_t leg) {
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
            return glm::length(legs.sample(leg, side).curvature - old->curvature) <=
                   window_join_tolerance * scale;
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

std::optional<Error> hold_curvature(const Endpoint& end, std::size_t index, FitRequest& request) {
    if (!end.curvature) return std::nullopt;
    if (!is_finite(*end.curvature) || largest_component(*end.curvature) > largest_input) {
        return waypoint_error(ErrorCode::invalid_input, index,
                              "its curvature is not finite; give a finite one, or none");
    }
    const dvec3 curvature = reject(*end.curvature, unit(end.direction));
    if (glm::length(curvature) > request.rules.max_curvature * (1.0 + limit_tolerance)) {
        return waypoint_error(ErrorCode::no_solution, index,
                              "its curvature, " + number_text_above(glm::length(curvature)) +
                                  ", is over the limit; raise the limit");
    }
    request.edit_control(index).curvature = curvature;
    return std::nullopt;
}

}  // namespace

Result<Fit> fit_clothoid_spline(FitRequest request, const Fit* previous) {
    request.kind = FitKind::clothoid;
    if (const FitMemory* const memory = usable_memory(previous, request)) {
        auto warm = solve_warm(request, *memory);
        if (warm) return finish_fit(std::move(request), *std::move(warm));
        abandon_warm_start(request);
    }
    request.find_plane();
    auto spline = solve(request, {});
    if (!spline) return spline.error();
    return finish_fit(std::move(request), *std::move(spline));
}

}  // namespace detail

Result<Fit> fit_clothoid(std::span<const Waypoint> waypoints, const ClothoidOptions& options) {
    auto request = detail::make_request(waypoints, options.closed,
                                        {options.start_curvature, options.end_curvature,
                                         options.max_stretch, options.max_curvature, options.up});
    if (!request) return request.error();
    detail::warn_of_ignored(waypoints, detail::clothoid_abilities, request->knots);
    auto fit = detail::fit_clothoid_spline(*std::move(request), options.previous);
    if (fit) detail::warn_of_ballooning(*fit->memory, fit->warnings);
    return fit;
}

Result<Fit> connect(const Endpoint& from, const Endpoint& to, const ConnectOptions& options) {
    const std::array ends{Waypoint{.position = from.position, .direction = from.direction},
                          Waypoint{.position = to.position, .direction = to.direction}};
    auto request = detail::make_request(ends, /*closed=*/false,
                                        {.max_stretch = options.max_stretch,
                                         .max_curvature = options.max_curvature,
                                         .up = options.up});
    if (!request) return request.error();
    if (auto error = detail::hold_curvature(from, 0, *request)) return *error;
    if (auto error = detail::hold_curvature(to, 1, *request)) return *error;
    return detail::fit_clothoid_spline(*std::move(request), nullptr);
}

}  // namespace engine_paths
