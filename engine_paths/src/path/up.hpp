// Which up a call should use.
#pragma once

#include "engine_paths/path.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// `up` at unit length, or the path's own if `up` is still unset_up(). It must be a direction.
dvec3 chosen_up(const Path& path, const dvec3& up);

}  // namespace engine_paths::detail
