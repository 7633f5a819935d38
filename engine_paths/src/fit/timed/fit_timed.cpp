#include "engine_paths/fit.hpp"
#include "fit/rod/shaping.hpp"
#include "fit/spline/warm_start.hpp"
#include "fit/timed/leg_budget.hpp"
#include "fit/timed/noakes.hpp"
#include "path/errors.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The legs on each side of an edit that a warm start reshapes.
constexpr std::size_t warm_margin = 5;
/// Where Noakes's spline is not convex itself, it may have this many times the least energy found.
constexpr double tolerated_energy = 2.0;

/// Everything that is settled before any leg is shaped.
struct TimedTask {
    FitRequest request;
    Fit untimed;
    LegBudget budget;
};

Result<TimedTask> prepare(std::span<const Waypoint> waypoints, const TimedOptions& options,
                          const FitMemory* earlier) {
    auto request = make_request(waypoints, options.closed,
                                {.max_curvature = options.max_curvature, .up = options.up},
                                Repeats::keep_timed);
    if (!request) return request.error();
    request->find_plane();
    const Fit* const earlier_untimed = earlier != nullptr ? earlier->untimed.get() : nullptr;
    auto untimed = fit_clothoid(waypoints, {.closed = options.closed,
                                            .max_curvature = options.max_curvature,
                                            .up = options.up,
                                            .previous = earlier_untimed});
    if (!untimed) return untimed.error();
    auto budget =
        make_leg_budget(waypoints, *request, UntimedLegs(request->knots, *untimed), options.speed);
    if (!budget) return budget.error();
    return TimedTask{*std::move(request), *std::move(untimed), *std::move(budget)};
}

LegPlan plan_leg(const TimedTask& task, std::size_t leg) {
    const FitRequest& request = task.request;
    const UntimedLegs untimed(request.knots, task.untimed);
    const Control* const control = request.control(leg);
    LegPlan plan{task.budget.lengths[leg], untimed.start_tangent(leg), untimed.end_tangent(leg)};
    if (control != nullptr) plan.bulge = control->bulge;
    // An untimed spline that swings wide or loops knows a way round that no simple shape would
    // find.
    const double length = untimed.length(leg);
    if (length > 1.6 * glm::length(request.knots.chord(leg)) && length > 0.7 * *plan.length &&
        plan.bulge == Side::any) {
        const FitMemory& memory = *task.untimed.memory;
        plan.model = memory.view();
        plan.model_leg = memory.request.knots.knot_of(untimed.waypoint(leg));
    }
    return plan;
}

/// The same, but starting from the leg's earlier shape where it had one.
LegPlan plan_leg(const TimedTask& task, std::size_t leg, const Edit& edit,
                 const FitMemory& earlier) {
    LegPlan plan = plan_leg(task, leg);
    const std::optional<std::size_t> old = edit.earlier_leg(leg);
    if (!old) return plan;
    const Control* const control = earlier.request.control(*old);
    if ((control != nullptr ? control->bulge : Side::any) != plan.bulge) return plan;
    LegPlan kept = plan_like(earlier.view(), *old);
    kept.length = plan.length;
    kept.bulge = plan.bulge;
    return kept;
}

Error explain(const FitRequest& request, const ShapingFault& fault) {
    std::string text =
        "cannot be bent to the length that its time asks for; change the speed or "
        "its time a little";
    if (fault.kind == ShapingFault::Kind::bulge) {
        text = "cannot bulge to the side asked for; allow it more time, or let it choose";
    } else if (fault.kind == ShapingFault::Kind::curvature_limit) {
        text = "cannot keep to the curvature limit of " + number_text(request.rules.max_curvature) +
               " at the length that its time asks for; raise the speed or the limit";
    }
    return leg_error(ErrorCode::no_solution, request.knots, fault.leg, text);
}

/// `plan` gives the LegPlan of a leg of this request.
template <class Planner>
Result<Spline> shape_request(const FitRequest& request, std::span<const std::size_t> straight_legs,
                             const Planner& plan) {
    const auto pins = find_pins(request, straight_legs);
    if (!pins) {
        // The untimed spline was fitted, so the author's controls agree: it is the times that do
        // not.
        const std::size_t waypoint = *pins.error().waypoint;
        return waypoint_error(ErrorCode::no_solution, waypoint,
                              "the path must turn here, but at this speed a leg beside it has no "
                              "length to spare; raise the speed, allow more time, or make it a "
                              "corner");
    }
    const std::vector<Run> runs = independent_runs(request, *pins);
    Spline spline(request.knots.leg_count(), 7);
    std::vector<LegPlan> plans;
    for (const Run& run : runs) {
        if (run.straight) {
            spline.add_straight(request, run.first_leg);
            continue;
        }
        plans.clear();
        for (std::size_t i = 0; i < run.leg_count; ++i) {
            plans.push_back(plan(request.wrapped(run.first_leg + i)));
        }
        const double limit = request.rules.max_curvature;
        if (const auto fault = shape_run(request, run, plans, limit, Reason::timing, spline)) {
            return explain(request, *fault);
        }
    }
    return from_seam(std::move(spline), runs[0].first_leg);
}

/// Reshapes the legs near the edit if it can, and otherwise all, each from its earlier shape.
Result<Spline> shape_warm(const TimedTask& task, const FitMemory& earlier) {
    const FitRequest& request = task.request;
    const std::vector<std::size_t>& straight = task.budget.straight_legs;
    const Edit edit(request, task.budget.lengths, earlier);
    if (const auto window = edit.window(warm_margin)) {
        const auto whole = [&](std::size_t leg) {
            return request.wrapped(window->first_leg + leg);
        };
        std::vector<std::size_t> straight_part;
        for (std::size_t leg = 0; leg < window->leg_count; ++leg) {
            if (std::binary_search(straight.begin(), straight.end(), whole(leg))) {
                straight_part.push_back(leg);
            }
        }
        FitRequest part = edit.part(*window, true);
        // Legs that bend out of their knots' plane must be free to go on doing so.
        if (!request.plane || !earlier.request.plane) part.plane.reset();
        const auto legs = shape_request(part, straight_part, [&](std::size_t leg) {
            return plan_leg(task, whole(leg), edit, earlier);
        });
        const bool stays_flat = !request.plane || earlier.request.plane;
        if (legs && stays_flat) return edit.spliced(*window, legs->view());
    }
    return shape_request(request, straight,
                         [&](std::size_t leg) { return plan_leg(task, leg, edit, earlier); });
}

/// The clothoid spline itself, if it happens to meet every time.
std::optional<Spline> untimed_on_time(const TimedTask& task) {
    const SplineView untimed = task.untimed.memory->view();
    const std::vector<double>& lengths = task.budget.lengths;
    if (untimed.leg_count() != lengths.size()) return std::nullopt;
    for (std::size_t leg = 0; leg < lengths.size(); ++leg) {
        const Control* const control = task.request.control(leg);
        if (control != nullptr && control->bulge != Side::any) return std::nullopt;
        if (!(std::abs(untimed.length(leg) - lengths[leg]) <= 1e-10 * lengths[leg]))
            return std::nullopt;
    }
    Spline spline(lengths.size());
    spline.copy_legs(untimed, 0, lengths.size());
    return spline;
}

Result<Spline> shape_freely(const TimedTask& task, const FitMemory* earlier) {
    if (auto spline = untimed_on_time(task)) return *std::move(spline);
    if (earlier != nullptr) {
        auto spline = shape_warm(task, *earlier);
        if (spline) return spline;
    }
    return shape_request(task.request, task.budget.straight_legs,
                         [&task](std::size_t leg) { return plan_leg(task, leg); });
}

double energy_of(const Spline& spline) {
    const PathData& data = spline.builder.data();
    double energy = 0.0;
    for (std::size_t i = 0; i < data.pieces.size(); ++i) {
        energy += piece_energy(data.pieces[i], data.piece_length(i));
    }
    return energy;
}

bool keeps_limit(const Spline& spline, double limit) {
    for (std::size_t leg = 0; leg < spline.leg_count(); ++leg) {
        if (!(spline.view().max_curvature(leg) <= limit)) return false;
    }
    return true;
}

Result<Spline> shape(TimedTask& task, const FitMemory* earlier) {
    const FitRequest& request = task.request;
    if (request.knots.closed || request.controls.size() != 2) return shape_freely(task, earlier);
    auto noakes = NoakesSpline::estimate(request, task.budget.lengths);
    if (!noakes) return shape_freely(task, earlier);

    std::optional<Spline> papers;
    if (noakes->refine()) papers = noakes->write(false);
    if (papers && !keeps_limit(*papers, request.rules.max_curvature)) papers.reset();
    if (papers && noakes->is_convex()) return *std::move(papers);
    auto free = shape_freely(task, earlier);
    if (papers && (!free || energy_of(*papers) <= tolerated_energy * energy_of(*free))) {
        return *std::move(papers);
    }
    task.budget.warnings.emplace_back(
        "Noakes's spline does not suit these times, so knots were added for a path of low energy");
    return free;
}

}  // namespace
}  // namespace detail

Result<Fit> fit_timed(std::span<const Waypoint> waypoints, const TimedOptions& options) {
    const detail::FitMemory* const earlier =
        detail::usable_memory(options.previous, options.closed, true);
    auto task = detail::prepare(waypoints, options, earlier);
    if (!task) return task.error();
    auto spline = detail::shape(*task, earlier);
    if (!spline) return spline.error();
    detail::LegBudget& budget = task->budget;
    auto fit =
        detail::finish_fit(std::move(task->request), *std::move(spline), std::move(budget.lengths),
                           std::make_shared<const Fit>(std::move(task->untimed)));
    if (!fit) return fit;
    fit->speed = budget.speed;
    fit->warnings.insert(fit->warnings.end(), budget.warnings.begin(), budget.warnings.end());
    return fit;
}

Result<Path> estimate_timed(std::span<const Waypoint> waypoints, double speed,
                            const glm::dvec3& up) {
    auto task = detail::prepare(waypoints, {.speed = speed, .up = up}, nullptr);
    if (!task) return task.error();
    const auto noakes = detail::NoakesSpline::estimate(task->request, task->budget.lengths);
    if (!noakes) return noakes.error();
    detail::Spline spline = noakes->write(true);
    const auto fit =
        detail::finish_fit(std::move(task->request), std::move(spline), task->budget.lengths);
    if (!fit) return fit.error();
    return fit->path;
}

}  // namespace engine_paths
