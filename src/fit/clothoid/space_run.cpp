// The clothoid spline in space is a Chain with one link for each leg. It starts from Coope's
// small-angle equations, with rotation vectors in place of angles.
#include "fit/clothoid/plain_run.hpp"
#include "fit/spiral/chain.hpp"
#include "numerics/fresnel.hpp"
#include "numerics/tridiagonal.hpp"

namespace engine_paths::detail {
namespace {

struct LegEstimate {
    dvec3 chord;
    dvec3 along;
    double length;
    /// The rotations from the chord to the tangents at the leg's ends.
    dvec3 start;
    dvec3 end;
};

/// The rotation at each knot of the run: between its chords, or between a chord and a direction.
std::vector<dvec3> knot_turns(const Course& course, const Run& run,
                              std::span<const LegEstimate> legs) {
    std::vector<dvec3> turns(legs.size() + (run.cyclic ? 0 : 1), dvec3(0.0));
    for (std::size_t i = run.cyclic ? 0 : 1; i < legs.size(); ++i) {
        const dvec3& before = legs[(i == 0 ? legs.size() : i) - 1].along;
        turns[i] = course.turn(course.wrapped(run.first_leg + i), before, legs[i].along);
    }
    if (run.cyclic) return turns;
    if (run.start.direction) turns.front() = -course.rotation(legs[0].along, *run.start.direction);
    if (run.end.direction) turns.back() = course.rotation(legs.back().along, *run.end.direction);
    return turns;
}

/// Solves for the rate of rotation at each knot, then updates the legs to suit. Returns the rates,
/// and whether the legs' lengths changed enough to be worth another round.
bool estimate(const Run& run, std::span<const dvec3> turns, std::span<LegEstimate> legs,
              std::vector<TridiagonalRow<dvec3>>& rates) {
    rates.resize(turns.size());
    for (std::size_t i = 0; i < turns.size(); ++i) rates[i] = {0.0, 0.0, 0.0, 6.0 * turns[i]};
    for (std::size_t i = 0; i < legs.size(); ++i) {
        TridiagonalRow<dvec3>& next = rates[i + 1 == rates.size() ? 0 : i + 1];
        rates[i].above = next.below = legs[i].length;
        rates[i].diagonal += 2.0 * legs[i].length;
        next.diagonal += 2.0 * legs[i].length;
    }
    if (!run.cyclic && !run.start.direction) rates.front() = {0.0, 1.0, 0.0, dvec3(0.0)};
    if (!run.cyclic && !run.end.direction) rates.back() = {0.0, 1.0, 0.0, dvec3(0.0)};
    solve_tridiagonal(std::span(rates));

    bool changed = false;
    for (std::size_t i = 0; i < legs.size(); ++i) {
        LegEstimate& leg = legs[i];
        const dvec3 first = reject(rates[i].value, leg.along) * leg.length;
        const dvec3 last =
            reject(rates[i + 1 == rates.size() ? 0 : i + 1].value, leg.along) * leg.length;
        leg.start = (2.0 * first + last) * (-1.0 / 6.0);
        leg.end = (first + 2.0 * last) * (1.0 / 6.0);
        const double tautness =
            fresnel(0.5 * glm::length(first + last), 0.5 * glm::length(last - first)).x;
        const double length = glm::length(leg.chord) / std::max(tautness, 0.25);
        changed = changed || std::abs(length - leg.length) > 0.03 * length;
        leg.length = length;
    }
    return changed;
}

Chain first_guess(const Course& course, const Run& run) {
    std::vector<LegEstimate> legs(run.leg_count);
    for (std::size_t i = 0; i < legs.size(); ++i) {
        const dvec3 chord = course.chord(course.wrapped(run.first_leg + i));
        const double length = glm::length(chord);
        legs[i] = {chord, chord / length, length};
    }
    const std::vector<dvec3> turns = knot_turns(course, run, legs);
    std::vector<TridiagonalRow<dvec3>> rates;
    for (int round = 0; round < 3 && estimate(run, turns, legs, rates);) ++round;

    Chain chain(course);
    chain.joints.reserve(turns.size());
    chain.legs.reserve(legs.size());
    chain.links.reserve(legs.size());
    for (std::size_t j = 0; j < turns.size(); ++j) {
        // The legs on either side disagree a little; the shorter has more to lose.
        dvec3 tangent(0.0);
        if (j < legs.size()) tangent += rotated(legs[j].along, legs[j].start) / legs[j].length;
        if (j > 0 || run.cyclic) {
            const LegEstimate& before = legs[(j == 0 ? legs.size() : j) - 1];
            tangent += rotated(before.along, before.end) / before.length;
        }
        const bool is_end = !run.cyclic && (j == 0 || j == legs.size());
        LegEnd required;
        if (is_end) required.direction = j == 0 ? run.start.direction : run.end.direction;
        tangent = required.direction.value_or(glm::normalize(tangent));
        chain.add_joint(tangent, glm::cross(rates[j].value, tangent), required, is_end);
    }
    for (const LegEstimate& leg : legs) {
        const LinkGuess link{1.0, rotated(leg.along, -0.25 * (leg.start + leg.end))};
        chain.add_leg(leg.chord, leg.length, false, {&link, 1});
    }
    return chain;
}

}  // namespace

TroubledLegs solve_space_run(const Course& course, const Run& run, Spline& out) {
    Chain chain = first_guess(course, run);
    const std::vector<double> errors =
        close_gaps(chain, runaway_factor * std::clamp(course.rules.max_stretch, 3.0, 1e3));
    if (!errors.empty()) return worst_legs(errors);

    TroubledLegs troubled;
    for (std::size_t i = 0; i < chain.legs.size(); ++i) {
        const double stretch = chain.legs[i].length / glm::length(chain.legs[i].chord);
        if (stretch > allowed_stretch(course, course.wrapped(run.first_leg + i))) {
            troubled.push_back(i);
        }
    }
    if (troubled.empty()) chain.write(course, run.first_leg, Reason::control, out);
    return troubled;
}

}  // namespace engine_paths::detail
