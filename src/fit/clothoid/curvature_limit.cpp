#include "fit/clothoid/curvature_limit.hpp"

#include "fit/rod/shaping.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// The legs on each side of a fault that help to ease it.
constexpr std::size_t helpers = 2;
/// A longer stretch is reshaped in parts, so that one hard place does not slow all the others.
constexpr std::size_t longest_stretch = 48;

/// The run's legs that are near a fault, as runs whose inner ends keep the spline as it is.
std::vector<Run> stretches_to_reshape(const Course& course, const Run& run,
                                      const SplineView& spline) {
    const std::size_t count = run.leg_count;
    const double limit = course.rules.max_curvature;
    const auto leg = [&](std::size_t place) {
        return course.wrapped(run.first_leg + place % count);
    };
    std::vector<char> marked(count, 0);
    for (std::size_t i = 0; i < count; ++i) {
        if (spline.max_curvature(leg(i)) <= limit * (1.0 + 1e-10)) continue;
        for (std::size_t k = i; k <= i + 2 * helpers; ++k) {
            const bool inside = k >= helpers && k < count + helpers;
            if (inside || run.cyclic) marked[(k + helpers * count - helpers) % count] = 1;
        }
    }
    const std::size_t clear = std::find(marked.begin(), marked.end(), 0) - marked.begin();
    if (clear == count && count <= longest_stretch) return {run};

    const auto as_it_is = [&](std::size_t place) {
        const Sample now = spline.sample(leg(place), 0.0);
        const bool within = glm::length(now.curvature) <= limit * (1.0 + 1e-10);
        return LegEnd{now.tangent,
                      within ? now.curvature : glm::normalize(now.curvature) * 0.9 * limit};
    };
    const std::size_t begin = run.cyclic ? clear % count : 0;
    std::vector<Run> stretches;
    for (std::size_t first = begin; first < begin + count; ++first) {
        if (marked[first % count] == 0) continue;
        std::size_t last = first + 1;
        while (last < begin + count && marked[last % count] != 0) ++last;
        if (last - first > longest_stretch) {
            // The cut goes where the spline is gentlest.
            const auto bend = [&](std::size_t place) {
                return std::max(spline.max_curvature(leg(place - 1)),
                                spline.max_curvature(leg(place)));
            };
            last = first + longest_stretch / 2;
            for (std::size_t place = last + 1; place < first + longest_stretch; ++place) {
                if (bend(place) < 0.999 * bend(last)) last = place;
            }
        }
        stretches.push_back({leg(first), last - first, false,
                             !run.cyclic && first == 0 ? run.start : as_it_is(first),
                             !run.cyclic && last == count ? run.end : as_it_is(last)});
        first = last - 1;
    }
    return stretches;
}

/// Given end curvatures are already in the spline, so its ends there are what must be kept.
void keep_given_curvatures(const Course& course, const SplineView& spline, Run& run) {
    const auto as_it_is = [&spline](std::size_t leg, double fraction) {
        const Sample now = spline.sample(leg, fraction);
        return LegEnd{now.tangent, now.curvature};
    };
    const std::size_t legs = course.knots.leg_count();
    if (course.rules.start_curvature && run.first_leg == 0) run.start = as_it_is(0, 0.0);
    if (course.rules.end_curvature && run.first_leg + run.leg_count == legs) {
        run.end = as_it_is(legs - 1, 1.0);
    }
}

}  // namespace

Result<Spline> keep_curvature_limit(const Course& course, std::span<const Pin> pins,
                                    Spline spline) {
    const double limit = course.rules.max_curvature;
    if (limit == unlimited) return spline;
    const SplineView view = spline.view();
    Spline patches;
    std::vector<std::size_t> targets;
    for (Run run : independent_runs(course, pins)) {
        keep_given_curvatures(course, view, run);
        for (const Run& stretch : stretches_to_reshape(course, run, view)) {
            std::vector<LegPlan> plans;
            for (std::size_t i = 0; i < stretch.leg_count; ++i) {
                const std::size_t leg = course.wrapped(stretch.first_leg + i);
                plans.push_back({std::nullopt, view.sample(leg, 0.0).tangent,
                                 view.sample(leg, 1.0).tangent, view, leg});
                targets.push_back(leg);
            }
            if (const auto fault =
                    shape_run(course, stretch, plans, limit, Reason::curvature_limit, patches)) {
                return leg_error(ErrorCode::no_solution, course.knots, fault->leg,
                                 "cannot keep to the curvature limit of " + number_text(limit) +
                                     "; raise the limit, or move its waypoints apart");
            }
        }
    }
    if (targets.empty()) return spline;
    return patched(view, patches.view(), targets);
}

}  // namespace engine_paths::detail
