// A change to one leg fades to about a quarter with each leg that it passes, so a long rod with
// few changes is relaxed only around them, with the joints beyond held.
#include <numeric>

#include "fit/rod/rod.hpp"

namespace engine_paths::detail {
namespace {

/// The legs on each side of a changed one that move with it.
constexpr std::size_t relaxed_margin = 3;
/// A rod with no more legs than this gains too little from being split.
constexpr std::size_t short_rod = 32;

std::vector<char> flag_legs_near(const Rod& rod, std::span<const std::size_t> changed) {
    const std::size_t count = rod.legs.size();
    std::vector<char> flags(count, 0);
    for (const std::size_t leg : changed) {
        for (std::size_t k = 0; k <= relaxed_margin; ++k) {
            if (rod.cyclic() || k <= leg) flags[(leg + count - k) % count] = 1;
            if (rod.cyclic() || leg + k < count) flags[(leg + k) % count] = 1;
        }
    }
    return flags;
}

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
    const std::vector<char> moves = flag_legs_near(rod, changed);
    if (2 * std::accumulate(moves.begin(), moves.end(), std::size_t{0}) > legs) return relax(rod);

    const auto moves_at = [&](std::size_t leg) {
        return (rod.cyclic() || leg < legs) && moves[leg % legs] != 0;
    };
    for (std::size_t first = 0; first < legs; ++first) {
        const bool follows = first > 0 ? moves_at(first - 1) : rod.cyclic() && moves_at(legs - 1);
        if (follows || !moves_at(first)) continue;
        std::size_t count = 1;
        while (moves_at(first + count)) ++count;
        relax_stretch(rod, first, count);
    }
}

}  // namespace engine_paths::detail
