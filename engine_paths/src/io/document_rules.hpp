// What must hold of a document for it to be saved, and so for an .epath to be read.
#pragma once

#include <cstddef>
#include <optional>

#include "engine_paths/io/document.hpp"

namespace engine_paths::io::detail {

inline constexpr std::size_t max_paths = 10'000;

Error too_many_paths();
std::optional<Error> check_origin(const std::optional<GeoOrigin>& origin);
/// One or more paths with different names, and an origin on Earth if there is one.
std::optional<Error> check_document(const Document& document);

}  // namespace engine_paths::io::detail
