// A leg with a bulge is seeded on its side, but lowering the energy can take it across its chord.
// A pressure then pushes it back, like wind on a sail, and doubles until the leg stays there.
#include "fit/rod/run_rod.hpp"

namespace engine_paths::detail {
namespace {

/// An arc lies a sixth of its half angle from its chord on average, in lengths. A leg is asked for
/// a third of that. More is a plainer bulge, at more energy; less slips when it is made exact.
constexpr double half_angle_per_offset = 18.0;
/// Radians. Beyond this half angle, an arc's offset hardly grows.
constexpr double widest_half_angle = 1.0;
/// The first pressure, times half angle / length: under half of what bends a free leg into
/// that arc. More takes fewer rounds, but overshoots to a wider bulge than is needed.
constexpr double first_pressure = 20.0;
/// A leg held by much shorter neighbours can take nearly all of these.
constexpr int most_doublings = 24;
/// Points from which the side of an exact leg is judged.
constexpr int side_samples = 64;

dvec3 bulge_side(const RunRod& run, const LegPlan& plan, std::size_t place) {
    const dvec3 left = run.request().left_of(leg_axis(run.rod().legs[place].chord, plan));
    return plan.bulge == Side::left ? left : -left;
}

}  // namespace

std::optional<std::size_t> press_bulges(RunRod& run, std::span<const LegPlan> plans) {
    for (int round = 0;; ++round) {
        std::optional<std::size_t> wrong;
        for (std::size_t i = 0; i < plans.size(); ++i) {
            if (plans[i].bulge == Side::any) continue;
            RodLeg& leg = run.rod().legs[i];
            const dvec3 side = bulge_side(run, plans[i], i);
            const double half_angle = std::min(arc_half_angle(leg.slack()), widest_half_angle);
            if (glm::dot(leg.mean_offset(), side) > half_angle / half_angle_per_offset) continue;
            leg.pressure = 2.0 * leg.pressure + (first_pressure * half_angle / leg.length) * side;
            wrong = i;
        }
        if (!wrong || round == most_doublings) return wrong;
        run.settle();
    }
}

std::optional<std::size_t> slipped_bulge(const RunRod& run, std::span<const LegPlan> plans,
                                         const ClothoidChain& chain) {
    const auto has_bulge = [](const LegPlan& plan) { return plan.bulge != Side::any; };
    if (std::none_of(plans.begin(), plans.end(), has_bulge)) return std::nullopt;
    Spline spline;
    chain.write(run.request(), run.knot(0), Reason::timing, spline);
    for (std::size_t i = 0; i < plans.size(); ++i) {
        if (!has_bulge(plans[i])) continue;
        dvec3 offset(0.0);
        for (int k = 0; k < side_samples; ++k) {
            offset += spline.view().sample(i, (k + 0.5) / side_samples).position -
                      run.request().knots.positions[run.knot(i)];
        }
        if (!(glm::dot(offset, bulge_side(run, plans[i], i)) > 0.0)) return i;
    }
    return std::nullopt;
}

}  // namespace engine_paths::detail
