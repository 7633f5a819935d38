#include "engine_paths/fit.hpp"
#include "fit/clothoid/curvature_limit.hpp"
#include "fit/clothoid/mend.hpp"
#include "fit/course/edit.hpp"
#include "path/errors.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The course's plane must have been found.
Result<Spline> solve(const Course& course, const EarlierShape& earlier) {
    const auto pins = find_pins(course);
    if (!pins) return pins.error();
    auto spline = mend(course, make_rough_spline(course, *pins));
    if (!spline) return spline;
    return keep_curvature_limit(course, *pins, *std::move(spline), earlier);
}

/// A leg's earlier shape under a curvature limit, if the edit changed it by little.
std::optional<LegPlan> earlier_shape(const Course& course, const Edit& edit,
                                     const FitMemory& memory, std::size_t leg) {
    const Course& before = memory.course;
    const std::optional<std::size_t> old = edit.earlier_leg(leg);
    const double limit = course.rules.max_curvature;
    if (!old || !(std::abs(before.rules.max_curvature - limit) <= 0.25 * limit) ||
        glm::length(course.knots.chord(leg) - before.knots.chord(*old)) * limit > 1.0 ||
        course.winding(leg) != before.winding(*old) ||
        course.winding(course.knots.next(leg)) != before.winding(before.knots.next(*old))) {
        return std::nullopt;
    }
    return plan_like(memory.view(), *old);
}

/// Fits a window round the edit, held to the old directions at its ends. If the curvature there
/// comes out as it was too, the edit has died away inside the window, and the rest can be kept.
std::optional<Spline> solve_near(const Course& course, const Edit& edit,
                                 const EarlierShape& earlier) {
    for (std::size_t margin = 20; const auto window = edit.window(margin); margin *= 2) {
        const auto part = solve(edit.part(*window, false), [&](std::size_t leg) {
            return earlier(course.wrapped(window->first_leg + leg));
        });
        if (!part) return std::nullopt;
        const SplineView legs = part->view();
        const auto joins = [&](int side) {
            const std::optional<Sample> old = edit.outside(*window, side);
            const Control* const control =
                course.control(course.wrapped(window->first_leg + side * window->leg_count));
            if (!old || (control != nullptr && control->corner)) return true;
            const std::size_t leg = side == 0 ? 0 : legs.leg_count() - 1;
            const double scale = glm::length(old->curvature) + 1.0 / legs.length(leg);
            return glm::length(legs.sample(leg, side).curvature - old->curvature) <= 1e-10 * scale;
        };
        if (joins(0) && joins(1)) return edit.spliced(*window, legs);
    }
    return std::nullopt;
}

Result<Spline> solve_warm(Course& course, const FitMemory& memory) {
    const Edit edit(course, {}, memory);
    const EarlierShape earlier = [&](std::size_t leg) {
        return earlier_shape(course, edit, memory, leg);
    };
    course.earlier_turns = edit.earlier_turns();
    // Only an about-turn needs the plane, to say which way round it goes.
    if (!course.earlier_turns.empty()) course.find_plane();
    if (auto spline = solve_near(course, edit, earlier)) return *std::move(spline);
    course.find_plane();
    return solve(course, earlier);
}

Result<Fit> fit_course(Course course, const Fit* previous) {
    const FitMemory* const memory = usable_memory(previous, course.knots.closed, false);
    if (memory == nullptr) course.find_plane();
    auto spline = memory != nullptr ? solve_warm(course, *memory) : solve(course, {});
    if (!spline) return spline.error();
    return finish_fit(std::move(course), *std::move(spline));
}

std::optional<Error> hold_curvature(const Endpoint& end, std::size_t index, Course& course) {
    if (!end.curvature) return std::nullopt;
    if (!is_finite(*end.curvature) || largest_component(*end.curvature) > 1e30) {
        return waypoint_error(ErrorCode::invalid_input, index,
                              "its curvature is not finite; give a finite one, or none");
    }
    const dvec3 curvature = reject(*end.curvature, unit(end.direction));
    if (glm::length(curvature) > course.rules.max_curvature * (1.0 + 1e-9)) {
        return waypoint_error(ErrorCode::no_solution, index,
                              "its curvature, " + number_text_above(glm::length(curvature)) +
                                  ", is over the limit; raise the limit");
    }
    course.edit_control(index).curvature = curvature;
    return std::nullopt;
}

}  // namespace
}  // namespace detail

Result<Fit> fit_clothoid(std::span<const Waypoint> waypoints, const ClothoidOptions& options) {
    auto course = detail::make_course(waypoints, options.closed,
                                      {options.start_curvature, options.end_curvature,
                                       options.max_stretch, options.max_curvature, options.up});
    if (!course) return course.error();
    return detail::fit_course(*std::move(course), options.previous);
}

Result<Fit> connect(const Endpoint& from, const Endpoint& to, const ConnectOptions& options) {
    const std::array ends{Waypoint{.position = from.position, .direction = from.direction},
                          Waypoint{.position = to.position, .direction = to.direction}};
    auto course = detail::make_course(ends, false,
                                      {.max_stretch = options.max_stretch,
                                       .max_curvature = options.max_curvature,
                                       .up = options.up});
    if (!course) return course.error();
    if (auto error = detail::hold_curvature(from, 0, *course)) return *error;
    if (auto error = detail::hold_curvature(to, 1, *course)) return *error;
    return detail::fit_course(*std::move(course), nullptr);
}

}  // namespace engine_paths
