// Each leg that is over the limit is given to a rod of free length, together with a few neighbours
// that share its bend. The section's ends keep the spline's direction and curvature, so the rest
// of the path does not move.
#include "fit/rod/curvature_limit.hpp"

#include "fit/rod/shaping.hpp"
#include "fit/spline/leg_ranges.hpp"
#include "path/errors.hpp"

namespace engine_paths::detail {
namespace {

/// The legs on each side of a fault that help to ease it. More need fewer loops, but move more
/// of a path that was fine.
constexpr std::size_t helpers = 2;
/// A longer section is reshaped in parts, so that one hard place does not slow all the others.
constexpr std::size_t longest_section = 48;
/// A later place is a better cut only if it is gentler by this factor, so that rounding on an even
/// bend does not choose.
constexpr double clearly_gentler = 0.999;
/// A cut that is itself over the limit is held to this share of it, which leaves the legs on both
/// sides some room.
constexpr double cut_limit_share = 0.9;
/// The share by which a curvature may pass the limit and be left alone. Under limit_tolerance, so
/// that what is left alone passes every later check.
constexpr double unreshaped_excess = 1e-10;

/// The run's legs that are near a fault, as runs whose inner ends keep the spline as it is.
std::vector<Run> sections_to_reshape(const FitRequest& request, const Run& run,
                                     const SplineView& spline) {
    const std::size_t count = run.leg_count;
    const double limit = request.rules.max_curvature;
    const auto leg = [&](std::size_t place) {
        return request.wrapped(run.first_leg + place % count);
    };
    std::vector<std::size_t> faults;
    for (std::size_t i = 0; i < count; ++i) {
        if (!(spline.max_curvature(leg(i)) <= limit * (1.0 + unreshaped_excess)))
            faults.push_back(i);
    }
    const std::vector<LegRange> ranges = ranges_around(faults, helpers, count, run.cyclic);
    const bool is_whole = !ranges.empty() && ranges[0].last - ranges[0].first == count;
    if (is_whole && count <= longest_section) return {run};

    const auto as_it_is = [&](std::size_t place) {
        const Sample now = spline.sample(leg(place), 0.0);
        const bool within = glm::length(now.curvature) <= limit * (1.0 + unreshaped_excess);
        return LegEnd{now.tangent, within
                                       ? now.curvature
                                       : glm::normalize(now.curvature) * cut_limit_share * limit};
    };
    const auto bend = [&](std::size_t place) {
        return std::max(spline.max_curvature(leg(place - 1)), spline.max_curvature(leg(place)));
    };
    const auto gentlest_cut = [&](std::size_t first) {
        std::size_t cut = first + longest_section / 2;
        for (std::size_t place = cut + 1; place < first + longest_section; ++place) {
            if (bend(place) < clearly_gentler * bend(cut)) cut = place;
        }
        return cut;
    };
    std::vector<Run> sections;
    for (auto [first, end] : ranges) {
        while (first < end) {
            const std::size_t last = end - first > longest_section ? gentlest_cut(first) : end;
            sections.push_back({.first_leg = leg(first),
                                .leg_count = last - first,
                                .start = !run.cyclic && first == 0 ? run.start : as_it_is(first),
                                .end = !run.cyclic && last == count ? run.end : as_it_is(last)});
            first = last;
        }
    }
    return sections;
}

/// Given end curvatures are already in the spline, so its ends there are what must be kept.
void keep_given_curvatures(const FitRequest& request, const SplineView& spline, Run& run) {
    const auto as_it_is = [&spline](std::size_t leg, double fraction) {
        const Sample now = spline.sample(leg, fraction);
        return LegEnd{now.tangent, now.curvature};
    };
    const std::size_t legs = request.knots.leg_count();
    if (request.rules.start_curvature && run.first_leg == 0) run.start = as_it_is(0, 0.0);
    if (request.rules.end_curvature && run.first_leg + run.leg_count == legs) {
        run.end = as_it_is(legs - 1, 1.0);
    }
}

Result<Spline> shape_from(const FitRequest& request, const Run& section,
                          std::span<const LegPlan> plans) {
    const double limit = request.rules.max_curvature;
    Spline legs;
    const auto fault = shape_run(request, section, plans, limit, Reason::curvature_limit, legs);
    if (!fault) return legs;
    return leg_error(ErrorCode::no_solution, request.knots, fault->leg,
                     "cannot keep to the curvature limit of " + number_text(limit) +
                         "; raise the limit, or move its waypoints apart");
}

/// Keeps the earlier way round, until a fresh one would be shorter by half a turning circle.
Result<Spline> reshape(const FitRequest& request, const Run& section, const SplineView& plain,
                       const EarlierShape& earlier) {
    std::vector<LegPlan> fresh_plans;
    std::vector<LegPlan> kept_plans;
    double plain_length = 0.0;
    for (std::size_t i = 0; i < section.leg_count; ++i) {
        const std::size_t leg = request.wrapped(section.first_leg + i);
        fresh_plans.push_back(plan_like(plain, leg));
        plain_length += plain.length(leg);
        if (const auto plan = earlier ? earlier(leg) : std::nullopt) kept_plans.push_back(*plan);
    }
    if (kept_plans.size() < fresh_plans.size()) return shape_from(request, section, fresh_plans);

    const double detour = pi / request.rules.max_curvature;
    auto kept = shape_from(request, section, kept_plans);
    if (kept && kept->builder.length() <= plain_length + detour) return kept;
    auto fresh = shape_from(request, section, fresh_plans);
    if (kept && (!fresh || kept->builder.length() <= fresh->builder.length() + detour)) return kept;
    return fresh;
}

}  // namespace

Result<Spline> keep_curvature_limit(const FitRequest& request, std::span<const Pin> pins,
                                    Spline spline, const EarlierShape& earlier) {
    if (request.rules.max_curvature == unlimited) return spline;
    const SplineView view = spline.view();
    Spline patches;
    std::vector<std::size_t> targets;
    for (Run run : independent_runs(request, pins)) {
        keep_given_curvatures(request, view, run);
        for (const Run& section : sections_to_reshape(request, run, view)) {
            const auto legs = reshape(request, section, view, earlier);
            if (!legs) return legs.error();
            patches.copy_legs(legs->view(), 0, section.leg_count);
            for (std::size_t i = 0; i < section.leg_count; ++i) {
                targets.push_back(request.wrapped(section.first_leg + i));
            }
        }
    }
    if (targets.empty()) return spline;
    return patched(view, patches.view(), targets);
}

}  // namespace engine_paths::detail
