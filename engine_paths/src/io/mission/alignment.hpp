// Which points of an edited list are which of the original.
#pragma once

#include <cstddef>
#include <glm/ext/vector_double3.hpp>
#include <optional>
#include <span>
#include <vector>

#include "engine_paths/result.hpp"

namespace engine_paths::io::detail {

/// Metres. A point that is nearer than this to where it was has not been moved.
inline constexpr double unmoved = 1e-3;

/// For each of `after`, the index in `before` of the point that it is, or nothing if it is new.
/// The indices increase, and explain the change by the fewest moves, insertions and deletions.
Result<std::vector<std::optional<std::size_t>>> align_points(std::span<const glm::dvec3> before,
                                                             std::span<const glm::dvec3> after);

}  // namespace engine_paths::io::detail
