// A change to one leg fades to about a quarter with each leg that it passes, so a long rod with
// few changes is relaxed only around them, with the joints beyond held.
#include "fit/course/leg_ranges.hpp"
#include "fit/rod/rod.hpp"

namespace engine_paths::detail {
namespace {

/// The legs on each side of a changed one that move with it.
constexpr std::size_t relaxed_margin = 3;
/// A rod with no more legs than this gains too little from being split.
constexpr std::size_t short_rod = 32;

void relax_stretch(Rod& rod, std::size_t first, std::size_t count) {
    const auto leg = [&](std::size_t k) -> RodLeg& {
        return rod.legs[(first + k) % rod.legs.size()];
    };
    const auto joint = [&](std::size_t k) -> RodJoint& {
        return rod.joints[(first + k) % rod.joints.size()];
    };
    Rod part{rod.plane_normal, rod.soft_limit, rod.penalty};
    for (std::size_t k = 0; k < count; ++k) part.legs.push_back(std::move(leg(k)));
    for (std::size_t k = 0; k <= count; ++k) part.joints.push_back(joint(k));
    if (rod.cyclic() || first > 0) part.joints.front().fixed = true;
    if (rod.cyclic() || first + count < rod.legs.size()) part.joints.back().fixed = true;
    relax(part);
    for (std::size_t k = 0; k < count; ++k) leg(k) = std::move(part.legs[k]);
    for (std::size_t k = 0; k <= count; ++k) joint(k).tangent = part.joints[k].tangent;
}

}  // namespace

void relax_near(Rod& rod, std::span<const std::size_t> changed) {
    const std::size_t legs = rod.legs.size();
    if (legs <= short_rod) return relax(rod);
    const std::vector<LegRange> ranges = ranges_around(changed, relaxed_margin, legs, rod.cyclic());
    std::size_t moving = 0;
    for (const LegRange& range : ranges) moving += range.last - range.first;
    if (2 * moving > legs) return relax(rod);
    for (const LegRange& range : ranges) relax_stretch(rod, range.first, range.last - range.first);
}

}  // namespace engine_paths::detail
