// The clothoid spline in space is a ClothoidChain with one clothoid for each leg. It starts from
// Coope's small-angle equations, with two angles across each chord in place of one.
#include "fit/clothoid/plain_run.hpp"
#include "fit/clothoid/sharp_space.hpp"
#include "numerics/fresnel.hpp"
#include "numerics/tridiagonal.hpp"

namespace engine_paths::detail {
namespace {

/// A cyclic run is estimated as an open one that laps itself by this many legs at each end,
/// because a normal carried round a loop does not come back as it left.
constexpr std::size_t overlap = 6;
/// The estimate is repeated with its own lengths, up to this often, while one of them changes by
/// more than this share. A closer guess would not save a step of Newton's method.
constexpr int most_estimates = 3;
constexpr double settled_length = 0.03;
/// An earlier fit's tangent replaces the estimate if their cosine is over this (73°). Less holds
/// on to the earlier spline through larger edits, but more often starts far from any solution.
constexpr double kept_tangent_cosine = 0.3;

/// Rotations across a leg are given by their components along `normal` and `along × normal`.
struct LegEstimate {
    dvec3 chord;
    dvec3 along;
    double length;
    /// Carried from each chord to the next by the turn between them.
    dvec3 normal;
    /// From the last chord, or from the run's first direction, to this chord.
    dvec2 turn;
    /// From the chord to the tangents at the leg's ends.
    dvec2 start;
    dvec2 end;

    dvec2 flatten(const dvec3& v) const {
        return {glm::dot(v, normal), glm::dot(v, glm::cross(along, normal))};
    }
    dvec3 lift(const dvec2& v) const { return v.x * normal + v.y * glm::cross(along, normal); }
};

std::vector<LegEstimate> measure_legs(const FitRequest& request, const Run& run) {
    const std::size_t lapped = run.cyclic ? overlap : 0;
    std::vector<LegEstimate> legs(run.leg_count + 2 * lapped);
    for (std::size_t i = 0; i < legs.size(); ++i) {
        const std::size_t place =
            run.cyclic ? (i + lapped * (run.leg_count - 1)) % run.leg_count : i;
        const std::size_t knot = request.wrapped(run.first_leg + place);
        LegEstimate& leg = legs[i];
        leg.chord = request.chord(knot);
        leg.length = glm::length(leg.chord);
        leg.along = leg.chord / leg.length;
        if (i > 0) {
            const dvec3 turn = request.turn(knot, legs[i - 1].along, leg.along);
            leg.normal = rotated(legs[i - 1].normal, turn);
            leg.turn = leg.flatten(turn);
        } else {
            leg.normal = any_perpendicular(leg.along);
            leg.turn =
                -leg.flatten(request.rotation(leg.along, run.start.direction.value_or(leg.along)));
        }
    }
    return legs;
}

/// Solves for the rate of rotation at each knot, then updates the legs to suit. True if their
/// lengths changed enough to be worth another round.
bool estimate(const FitRequest& request, const Run& run, std::span<LegEstimate> legs,
              std::vector<TridiagonalRow<dvec2>>& rates) {
    rates.resize(legs.size() + 1);
    double before = 0.0;
    for (std::size_t i = 0; i < legs.size(); before = legs[i++].length) {
        rates[i] = {before, 2.0 * (before + legs[i].length), legs[i].length, 6.0 * legs[i].turn};
    }
    rates.back() = {};
    if (run.end.direction) {
        const dvec2 turn =
            legs.back().flatten(request.rotation(legs.back().along, *run.end.direction));
        rates.back() = {before, 2.0 * before, 0.0, 6.0 * turn};
    }
    if (!run.start.direction) rates.front() = {};
    solve_tridiagonal(std::span(rates));

    bool changed = false;
    for (std::size_t i = 0; i < legs.size(); ++i) {
        LegEstimate& leg = legs[i];
        const dvec2 first = rates[i].value * leg.length;
        const dvec2 last = rates[i + 1].value * leg.length;
        leg.start = (2.0 * first + last) * (-1.0 / 6.0);
        leg.end = (first + 2.0 * last) * (1.0 / 6.0);
        const double straightness =
            fresnel(0.5 * glm::length(first + last), 0.5 * glm::length(last - first)).x;
        const double length =
            glm::length(leg.chord) / std::max(straightness, least_guessed_straightness);
        changed = changed || std::abs(length - leg.length) > settled_length * length;
        leg.length = length;
    }
    return changed;
}

ClothoidChain first_guess(const FitRequest& request, const Run& run) {
    std::vector<LegEstimate> legs = measure_legs(request, run);
    std::vector<TridiagonalRow<dvec2>> rates;
    for (int round = 0; round < most_estimates; ++round) {
        if (!estimate(request, run, legs, rates)) break;
    }

    ClothoidChain chain(request);
    chain.joints.reserve(run.leg_count + 1);
    chain.legs.reserve(run.leg_count);
    chain.clothoids.reserve(run.leg_count);
    const std::size_t first = run.cyclic ? overlap : 0;
    for (std::size_t j = first; j < first + run.leg_count + (run.cyclic ? 0 : 1); ++j) {
        // The legs on either side disagree a little; the shorter has more to lose.
        dvec3 tangent(0.0);
        dvec3 rate(0.0);
        const auto consult = [&](const LegEstimate& leg, const dvec2& lean) {
            const dvec3 rotation = leg.lift(lean);
            tangent += rotated(leg.along, rotation) / leg.length;
            rate += rotated(leg.lift(rates[j].value), rotation) / leg.length;
            return 1.0 / leg.length;
        };
        const double weight = (j < legs.size() ? consult(legs[j], legs[j].start) : 0.0) +
                              (j > 0 ? consult(legs[j - 1], legs[j - 1].end) : 0.0);
        const bool is_end = j == 0 || j == legs.size();
        LegEnd required;
        if (is_end) required.direction = j == 0 ? run.start.direction : run.end.direction;
        tangent = glm::normalize(tangent);
        // Where there may be several splines, an earlier fit's tangent leads back to its own.
        const std::size_t knot = request.wrapped(run.first_leg + j - first);
        for (const Turn& earlier : between_knots(request.earlier_turns, knot, knot + 1)) {
            if (glm::dot(earlier.tangent, tangent) > kept_tangent_cosine) tangent = earlier.tangent;
        }
        tangent = required.direction.value_or(tangent);
        chain.add_joint(tangent, glm::cross(rate / weight, tangent), required, is_end);
    }
    for (const LegEstimate& leg : std::span(legs).subspan(first, run.leg_count)) {
        const ClothoidGuess clothoid{1.0,
                                     rotated(leg.along, leg.lift(-0.25 * (leg.start + leg.end)))};
        chain.add_leg(leg.chord, leg.length, /*length_fixed=*/false, {&clothoid, 1});
    }
    return chain;
}

}  // namespace

TroubledLegs solve_space_run(const FitRequest& request, const Run& run, Spline& out) {
    if (solve_gentle_space_run(request, run, out)) return {};
    ClothoidChain chain = first_guess(request, run);
    const std::vector<double> errors = solve_space_chain(request, chain);
    if (!errors.empty()) return worst_legs(errors);

    TroubledLegs troubled;
    for (std::size_t i = 0; i < chain.legs.size(); ++i) {
        const double stretch = chain.legs[i].length / glm::length(chain.legs[i].chord);
        if (stretch > allowed_stretch(request, request.wrapped(run.first_leg + i))) {
            troubled.push_back(i);
        }
    }
    if (troubled.empty()) chain.write(request, run.first_leg, Reason::control, out);
    return troubled;
}

}  // namespace engine_paths::detail
