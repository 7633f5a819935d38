// Sharp turns in space have several splines, and Newton's method from afar may land on any. This
// starts from exact legs whose curvature jumps at the knots, and shrinks the jumps in stages, so
// that it arrives at the nearest.
#include "fit/clothoid/sharp_space.hpp"

#include "engine_paths/assert.hpp"
#include "fit/clothoid/plain_run.hpp"
#include "numerics/fresnel.hpp"

namespace engine_paths::detail {
namespace {

/// Chains with no leg longer than this many chords need no easing in: an arc of about 90°. More
/// saves time, but lets rotated copies of one input land on different splines.
constexpr double gentle_stretch = 1.12;
/// More stages follow the nearest spline more surely, and each costs a few steps.
constexpr int easing_stages = 4;
/// A leg by itself and a stage only start the next solve, so they are loose and give up soon.
constexpr GapLimits single_leg_limits{.tolerance = 1e-6, .most_steps = 16};
constexpr GapLimits stage_limits{.tolerance = 1e-3, .most_steps = 6};
/// A leg's ramp over the sum of its end angles: 3 for small angles, and less as it turns further.
constexpr double ramp_per_lean = 2.7;
/// A tight stretch limit does not stop the search early, since legs overshoot on the way in.
constexpr double least_runaway_limit = 3.0;

GapLimits with_runaway(GapLimits limits, double stretch) {
    limits.runaway_stretch = stretch;
    return limits;
}

bool is_sharp(const ClothoidChain& chain) {
    return std::any_of(chain.legs.begin(), chain.legs.end(), [](const ChainLeg& leg) {
        return square(leg.length / gentle_stretch) > glm::dot(leg.chord, leg.chord);
    });
}

/// Solves one leg by itself, between the tangents of its joints. Returns its curvatures in the
/// frames of those joints.
std::optional<std::array<dvec2, 2>> span_leg(const FitRequest& request, ClothoidChain& chain,
                                             std::size_t index, double runaway) {
    ChainLeg& leg = chain.legs[index];
    const std::array ends{&chain.joints[index], &chain.joints[chain.after(index)]};
    const dvec3 along = glm::normalize(leg.chord);
    const dvec3 start = request.rotation(along, ends[0]->tangent);
    const dvec3 end = request.rotation(along, ends[1]->tangent);
    const double straightness =
        fresnel(glm::length(end - start), ramp_per_lean * glm::length(start + end)).x;
    // The small-angle clothoid between those tangents is the first guess.
    const double length =
        glm::length(leg.chord) / std::max(straightness, least_guessed_straightness);
    const std::array rates{(-4.0 * start - 2.0 * end) / length, (2.0 * start + 4.0 * end) / length};

    ClothoidChain alone(request);
    for (const std::size_t side : {0U, 1U}) {
        ChainJoint joint = *ends[side];
        joint.tangent_fixed = !joint.curvature_fixed;  // All but a natural end.
        const dvec3 rate = rotated(rates[side], side == 0 ? start : end);
        if (joint.tangent_fixed) {
            joint.curvature = {glm::dot(rate, glm::cross(joint.tangent, joint.normal)),
                               -glm::dot(rate, joint.normal)};
        }
        alone.joints.push_back(joint);
    }
    const ClothoidGuess clothoid{1.0, rotated(along, -0.25 * (start + end))};
    alone.add_leg(leg.chord, length, /*length_fixed=*/false, {&clothoid, 1});
    if (!close_gaps(alone, with_runaway(single_leg_limits, runaway)).empty()) return std::nullopt;
    leg.length = alone.legs[0].length;
    leg.twist = alone.legs[0].twist;
    for (const std::size_t side : {0U, 1U}) {
        if (ends[side]->curvature_fixed) *ends[side] = alone.joints[side];
    }
    return std::array{alone.joints[0].curvature, alone.joints[1].curvature};
}

/// Takes the jumps from their full size to nothing. Returns errors as close_gaps does.
std::vector<double> ease_in(const FitRequest& request, ClothoidChain& chain, double runaway) {
    std::vector<std::array<dvec2, 2>> curvatures;
    std::vector<double> errors;
    for (std::size_t i = 0; i < chain.legs.size(); ++i) {
        const auto ends = span_leg(request, chain, i, runaway);
        curvatures.push_back(ends.value_or(std::array<dvec2, 2>{}));
        errors.push_back(ends ? 0.0 : unlimited);
    }
    if (*std::max_element(errors.begin(), errors.end()) > 0.0) return errors;
    for (std::size_t i = 0; i < chain.legs.size(); ++i)
        chain.joints[chain.after(i)].curvature = curvatures[i][1];
    if (!chain.cyclic()) chain.joints[0].curvature = curvatures[0][0];
    for (std::size_t i = 0; i < chain.legs.size(); ++i) {
        chain.joints[i].jump = curvatures[i][0] - chain.joints[i].curvature;
    }
    for (int left = easing_stages; left > 0; --left) {
        for (ChainJoint& joint : chain.joints) joint.jump *= (left - 1.0) / left;
        errors = close_gaps(chain, with_runaway(stage_limits, runaway));
        if (!errors.empty()) break;
    }
    return errors;
}

}  // namespace

std::vector<double> solve_space_chain(const FitRequest& request, ClothoidChain& chain) {
    ENGINE_PATHS_ASSERT(chain.clothoids.size() == chain.legs.size(),
                        "a plain spline has one clothoid a leg");
    const double runaway = runaway_factor * std::clamp(request.rules.max_stretch,
                                                       least_runaway_limit, greatest_stretch);
    if (!is_sharp(chain)) return close_gaps(chain, {.runaway_stretch = runaway});
    return solve_either_way(chain, [&] {
        const std::vector<double> errors = ease_in(request, chain, runaway);
        return errors.empty() ? close_gaps(chain, {.runaway_stretch = runaway}) : errors;
    });
}

}  // namespace engine_paths::detail
