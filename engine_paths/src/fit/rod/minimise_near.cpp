// A change to one leg fades to about a quarter with each leg that it passes, so a long rod with
// few changes is minimised only around them, with the joints beyond held.
#include "fit/rod/rod.hpp"
#include "fit/spline/leg_ranges.hpp"

namespace engine_paths::detail {
namespace {

/// The legs on each side of a changed one that move with it. More cost time, for little energy.
constexpr std::size_t moving_margin = 3;
/// A rod with no more legs than this gains too little from being split.
constexpr std::size_t short_rod = 32;

void minimise_section(Rod& rod, std::size_t first, std::size_t count) {
    const auto leg = [&](std::size_t k) -> RodLeg& {
        return rod.legs[(first + k) % rod.legs.size()];
    };
    const auto joint = [&](std::size_t k) -> RodJoint& {
        return rod.joints[(first + k) % rod.joints.size()];
    };
    Rod part{rod.plane_normal, rod.soft_limit, rod.penalty, rod.keeps_rounding};
    for (std::size_t k = 0; k < count; ++k) part.legs.push_back(std::move(leg(k)));
    for (std::size_t k = 0; k <= count; ++k) part.joints.push_back(joint(k));
    if (rod.cyclic() || first > 0) part.joints.front().fixed = true;
    if (rod.cyclic() || first + count < rod.legs.size()) part.joints.back().fixed = true;
    minimise_energy(part);
    for (std::size_t k = 0; k < count; ++k) leg(k) = std::move(part.legs[k]);
    for (std::size_t k = 0; k <= count; ++k) joint(k).tangent = part.joints[k].tangent;
}

}  // namespace

void minimise_energy_near(Rod& rod, std::span<const std::size_t> changed) {
    const std::size_t legs = rod.legs.size();
    if (legs <= short_rod) return minimise_energy(rod);
    const std::vector<LegRange> ranges = ranges_around(changed, moving_margin, legs, rod.cyclic());
    std::size_t moving = 0;
    for (const LegRange& range : ranges) moving += range.last - range.first;
    if (2 * moving > legs) return minimise_energy(rod);
    for (const LegRange& range : ranges)
        minimise_section(rod, range.first, range.last - range.first);
}

}  // namespace engine_paths::detail
