// Checks of the options that say how finely to approximate a path.
#pragma once

#include <optional>
#include <string>

#include "engine_paths/path.hpp"
#include "engine_paths/result.hpp"

namespace engine_paths::detail {

/// Anything finer would be lost in the rounding of the path's own positions.
double finest_tolerance(const Path& path);

/// Infinity passes.
std::optional<Error> check_positive(const std::string& name, double value);
std::optional<Error> check_tolerance(const Path& path, double tolerance);

/// Says that there would be more than max_output_count `things`.
Error too_many(const std::string& things, const std::string& advice);

}  // namespace engine_paths::detail
