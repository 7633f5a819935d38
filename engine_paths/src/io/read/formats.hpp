// One reader for each imported format that is not JSON. Each takes text from decode_text.
#pragma once

#include <string_view>

#include "io/read/points.hpp"

namespace engine_paths::io::detail {

/// CSV, TSV and TUM poses.
Result<Points> read_table(std::string_view text, const ReadOptions& options, Warnings& warnings);
Result<Points> read_gpx(std::string_view text, const ReadOptions& options, Warnings& warnings);
Result<Points> read_wpl(std::string_view text, const ReadOptions& options, Warnings& warnings);

}  // namespace engine_paths::io::detail
