// A mission's commands, as a list.
#pragma once

#include <optional>

#include "engine_paths/io/mission.hpp"

namespace editor {

/// Returns the item that was clicked. A height of 0 fills the window.
std::optional<std::size_t> draw_mission_table(const engine_paths::io::Mission& mission,
                                              float height);

}  // namespace editor
