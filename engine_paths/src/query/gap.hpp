// What the searches for a closest point share.
#pragma once

#include <limits>

#include "engine_paths/closest.hpp"
#include "query/segments.hpp"
#include "query/turning_points.hpp"

namespace engine_paths::detail {

/// A walk goes on until its gap is this many times the least that it has seen. Stopping at the
/// first minimum would leave it behind for good whenever an agent cuts a corner.
inline constexpr double hump_allowed = 1.5;

/// False for NaN, and for points whose squared gap could overflow.
inline bool can_measure_from(const dvec3& point) {
    return std::abs(point.x) <= 1e100 && std::abs(point.y) <= 1e100 && std::abs(point.z) <= 1e100;
}

inline Closest no_closest(const Path& path) {
    return {0.0, path.sample(0.0).position, std::numeric_limits<double>::infinity()};
}

/// Half the squared length of `offset`, given its first two derivatives.
inline Jet gap_jet(double at, const dvec3& offset, const dvec3& velocity, const dvec3& bend) {
    return {at, 0.5 * glm::dot(offset, offset), glm::dot(offset, velocity),
            glm::dot(velocity, velocity) + glm::dot(offset, bend)};
}

inline double gap_of(const Jet& jet) {
    return std::sqrt(2.0 * jet.value);
}

/// The rounding error in gap_jet's values near a point, on a segment within about `gap` of it.
inline double gap_jet_noise(const dvec3& point, double gap, const Segment& segment) {
    const double reach = gap + segment.length();
    return 4e-16 * reach * (reach + largest_component(point));
}

}  // namespace engine_paths::detail
