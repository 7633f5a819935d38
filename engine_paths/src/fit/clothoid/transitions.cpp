// At a pin the two sides share a direction but not a curvature. One curvature is chosen for each
// pin, and each leg that misses it is remade from three clothoids: the old one, and a short
// transition at each end. Where that fails, or there was no old one, a rod spans the leg.
#include "fit/clothoid/transitions.hpp"

#include <map>

#include "engine_paths/assert.hpp"
#include "fit/chain/chain.hpp"
#include "fit/clothoid/plain_run.hpp"
#include "fit/rod/shaping.hpp"

namespace engine_paths::detail {
namespace {

/// The most, in radians, that a leg may turn while it takes up a jump in curvature. More makes
/// transitions longer and gentler, but takes the leg further from its single clothoid.
constexpr double transition_turn = 0.45;
/// However small the jump, a transition takes no more than one part in this many of its leg.
constexpr double least_leg_parts = 3.0;
/// Factors on the transitions' lengths, tried in order. The longest is the fairest; a shorter one
/// disturbs the leg less, and so succeeds nearer to the stretch limit.
constexpr std::array transition_scales{1.0, 0.4, 0.15};
/// A leg that transitions lengthen by more than this factor has become another shape.
constexpr double most_transition_growth = 1.25;
/// A jump under this share of the curvature, or of 1 / length, is rounding and needs no knots.
constexpr double negligible_jump = 1e-9;

/// A rod is as long as an arc that leaves the chord at the sharper end's angle, taken within these
/// radians. Less would leave it no room to bend; more, and the arc's length grows without bound.
constexpr double least_rod_angle = 0.2;
constexpr double most_rod_angle = 2.2;
/// A rod's stretch is at most this blend of 1 and the limit, so that it ends safely inside.
constexpr double rod_chord_weight = 0.1;
constexpr double rod_limit_weight = 0.9;

class TransitionPlanner {
public:
    TransitionPlanner(const FitRequest& request, const PinnedSpline& pinned)
        : request_(request), pinned_(pinned), spline_(pinned.spline.view()) {}

    /// The legs to be remade, each as a run with the ends that it must have.
    std::map<std::size_t, Run> plan() {
        for (const std::size_t leg : pinned_.unsolved) remade_[leg] = {leg, 1};
        for (const Pin& pin : pinned_.pins) settle(pin);
        // Ends at which nothing is settled stay as they are.
        for (auto& [leg, run] : remade_) {
            run.start = settled(leg, leg, 0.0);
            run.end = settled(request_.knots.next(leg), leg, 1.0);
        }
        return remade_;
    }

    bool is_unsolved(std::size_t leg) const {
        return std::binary_search(pinned_.unsolved.begin(), pinned_.unsolved.end(), leg);
    }

    Reason reason(std::size_t leg) const {
        for (const std::size_t knot : {leg, request_.knots.next(leg)}) {
            const auto pin = between_knots(pinned_.pins, knot, knot + 1);
            if (!pin.empty() && pin[0].automatic) return Reason::sharp_turn;
        }
        return is_unsolved(leg) ? Reason::sharp_turn : Reason::control;
    }

private:
    /// The curvature that both legs at a smooth pin will share.
    dvec3 shared_curvature(const Pin& pin, std::size_t before) const {
        const auto weight = [this](std::size_t leg) {
            return is_unsolved(leg) ? 0.0 : 1.0 / spline_.length(leg);
        };
        const double arriving = weight(before);
        const double leaving = weight(pin.knot);
        if (arriving + leaving == 0.0) return dvec3(0.0);
        // At its own pins the fitter leaves the shorter leg alone, and remakes only the longer.
        double share = leaving / (arriving + leaving);
        if (pin.automatic) share = share > 0.5 + tie_margin ? 1.0 : 0.0;
        return glm::mix(spline_.sample(before, 1.0).curvature,
                        spline_.sample(pin.knot, 0.0).curvature, share);
    }

    void settle(Pin pin) {
        const Knots& knots = request_.knots;
        const std::size_t before = (pin.knot == 0 ? knots.size() : pin.knot) - 1;
        const bool has_before = before < knots.leg_count();
        const bool has_after = pin.knot < knots.leg_count();
        if (pin.smooth && !pin.leaving.curvature) {
            ENGINE_PATHS_ASSERT(has_before && has_after && pin.leaving.direction,
                                "a smooth pin holds the direction between two legs");
            pin.arriving.curvature = pin.leaving.curvature = shared_curvature(pin, before);
        }
        if (!has_before) give_curvature(pin.leaving, request_.rules.start_curvature, pin.knot, 0.0);
        if (!has_after) give_curvature(pin.arriving, request_.rules.end_curvature, before, 1.0);
        if (has_before) require(before, 1.0, pin.arriving);
        if (has_after) require(pin.knot, 0.0, pin.leaving);
        settled_.push_back(pin);
    }

    void give_curvature(LegEnd& end, std::optional<double> leftward, std::size_t leg,
                        double fraction) const {
        if (!leftward) return;
        if (!end.direction) end.direction = spline_.sample(leg, fraction).tangent;
        end.curvature = *leftward * request_.left_of(*end.direction);
    }

    void require(std::size_t leg, double fraction, const LegEnd& end) {
        if (!end.curvature) return;
        const double jump = glm::length(spline_.sample(leg, fraction).curvature - *end.curvature);
        const double scale = glm::length(*end.curvature) + 1.0 / spline_.length(leg);
        if (!(jump <= negligible_jump * scale)) remade_[leg] = {leg, 1};
    }

    LegEnd settled(std::size_t knot, std::size_t leg, double fraction) const {
        const auto pin = between_knots(settled_, knot, knot + 1);
        if (!pin.empty()) return fraction == 0.0 ? pin[0].leaving : pin[0].arriving;
        const Sample now = spline_.sample(leg, fraction);
        return {now.tangent, now.curvature};
    }

    const FitRequest& request_;
    const PinnedSpline& pinned_;
    const SplineView spline_;
    std::vector<Pin> settled_;
    std::map<std::size_t, Run> remade_;
};

/// Three clothoids that follow the leg's single one, but for a transition at each end. False, with
/// nothing added, if they do not close or are too long.
bool bridge(const FitRequest& request, const SplineView& pinned, const Run& run, double scale,
            Reason reason, Spline& out) {
    const std::size_t leg = run.first_leg;
    const double length = pinned.length(leg);
    const Sample start = pinned.sample(leg, 0.0);
    const Sample end = pinned.sample(leg, 1.0);
    const auto transition = [&](const LegEnd& wanted, const Sample& now) {
        const double jump = glm::length(wanted.curvature.value_or(now.curvature) - now.curvature);
        return scale / std::max(least_leg_parts, 0.5 * jump * length / transition_turn);
    };
    const double first = transition(run.start, start);
    const double last = transition(run.end, end);
    std::array<ClothoidGuess, 3> clothoids{{{first}, {1.0 - first - last}, {last}}};
    double reached = 0.0;
    for (ClothoidGuess& clothoid : clothoids) {
        clothoid.middle_tangent = pinned.sample(leg, reached + 0.5 * clothoid.share).tangent;
        reached += clothoid.share;
        const Sample at = pinned.sample(leg, std::min(reached, 1.0));
        clothoid.tangent = at.tangent;
        clothoid.curvature = at.curvature;
    }

    ClothoidChain chain(request);
    chain.add_joint(start.tangent, start.curvature, run.start, /*is_end=*/true);
    chain.add_joint(end.tangent, end.curvature, run.end, /*is_end=*/true);
    chain.add_leg(request.chord(leg), length, /*length_fixed=*/false, clothoids);
    const double longest =
        std::min(most_transition_growth * length,
                 allowed_stretch(request, leg) * glm::length(request.chord(leg)));
    const bool closed = solve_either_way(chain, [&chain] { return close_gaps(chain); }).empty();
    if (!closed || chain.legs[0].length > longest) return false;
    chain.write(request, leg, reason, out);
    return true;
}

/// Any two ends can be joined at any length over the chord. Takes the length that an arc as
/// sharp as the sharper end would have, if the stretch limit allows it.
bool bent_to_length(const FitRequest& request, const Run& run, Reason reason, Spline& out) {
    const dvec3 chord = request.chord(run.first_leg);
    const dvec3 along = glm::normalize(chord);
    LegPlan plan{.start_hint = run.start.direction.value_or(along),
                 .end_hint = run.end.direction.value_or(along)};
    const double angle = std::clamp(
        std::max(angle_between(plan.start_hint, along), angle_between(plan.end_hint, along)),
        least_rod_angle, most_rod_angle);
    const double allowed = allowed_stretch(request, run.first_leg);
    plan.length = glm::length(chord) *
                  std::min(angle / std::sin(angle), rod_chord_weight + rod_limit_weight * allowed);
    return !shape_run(request, run, {&plan, 1}, unlimited, reason, out);
}

}  // namespace

Result<Spline> add_transitions(const FitRequest& request, PinnedSpline pinned) {
    if (pinned.pins.empty()) return std::move(pinned.spline);
    TransitionPlanner planner(request, pinned);
    const std::map<std::size_t, Run> plan = planner.plan();
    if (plan.empty()) return std::move(pinned.spline);

    constexpr std::size_t usual_pieces = 4;
    Spline patches(plan.size(), usual_pieces);
    std::vector<std::size_t> targets;
    for (const auto& entry : plan) {
        const Run& run = entry.second;
        const std::size_t leg = run.first_leg;
        targets.push_back(leg);
        const Reason reason = planner.reason(leg);
        const auto bridged = [&](double scale) {
            return bridge(request, pinned.spline.view(), run, scale, reason, patches);
        };
        if (!planner.is_unsolved(leg) &&
            std::any_of(transition_scales.begin(), transition_scales.end(), bridged)) {
            continue;
        }
        if (bent_to_length(request, run, reason, patches)) continue;
        return leg_error(ErrorCode::no_solution, request.knots, leg,
                         "cannot meet the directions and curvatures at its ends; move its "
                         "waypoints apart, or raise the stretch limit");
    }
    return patched(pinned.spline.view(), patches.view(), targets);
}

}  // namespace engine_paths::detail
