// The wording that all messages share.
#pragma once

#include <cstddef>
#include <string>

#include "engine_paths/result.hpp"

namespace engine_paths::detail {

/// Six significant digits, whatever the locale.
std::string number_text(double value);
/// As number_text, but never less than `value`: for advice such as "use at least this speed".
std::string number_text_above(double value);

/// "waypoint 7: " + text.
std::string about_waypoint(std::size_t waypoint, const std::string& text);

Error make_error(ErrorCode code, std::string message);
Error waypoint_error(ErrorCode code, std::size_t waypoint, const std::string& text);

}  // namespace engine_paths::detail
