// From a mission to the document that shows how it is flown.
#pragma once

#include <cstddef>
#include <vector>

#include "engine_paths/io/read.hpp"
#include "io/text.hpp"

namespace engine_paths::io::detail {

/// `lines` has the file's line for each item, or is empty.
Result<Loaded> mission_document(Mission mission, const std::vector<std::size_t>& lines,
                                const ReadOptions& options, Warnings warnings);

}  // namespace engine_paths::io::detail
