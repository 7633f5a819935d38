// One reader for each imported format that is not JSON. Each takes text from decode_text.
#pragma once

#include <string_view>

#include "io/read/points.hpp"

namespace engine_paths::io::detail {

/// CSV, TSV, and TUM, EuRoC and ROS poses.
Result<Points> read_table(std::string_view text, const ReadOptions& options, Warnings& warnings);
/// GPX and KML.
Result<Points> read_xml(std::string_view text, const ReadOptions& options, Warnings& warnings);
Result<Loaded> read_wpl(std::string_view text, const ReadOptions& options, Warnings warnings);
Result<Loaded> read_godot(std::string_view text, const ReadOptions& options, Warnings warnings);

}  // namespace engine_paths::io::detail
