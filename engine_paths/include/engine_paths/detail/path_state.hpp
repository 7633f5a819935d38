// A Path as raw bytes, so that a binding can copy one between processes without fitting it again.
// This is no file format: it follows the private representation, and may change in any release.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"

namespace engine_paths::detail {

std::vector<std::byte> path_state(const Path& path);

/// Exactly the same path. Only the sizes are checked: the caller must see to it that the bytes are
/// undamaged, and come from this release on a machine of the same byte order.
Result<Path> path_from_state(std::span<const std::byte> bytes);

}  // namespace engine_paths::detail
