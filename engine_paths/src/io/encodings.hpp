// Other encodings to UTF-8, by the system's own tables: iconv's, or Windows' code pages.
#pragma once

#include <string>

#include "engine_paths/result.hpp"

namespace engine_paths::io::detail {

/// With `lenient`, a byte that the encoding does not define becomes "?".
Result<std::string> to_utf8(std::string& bytes, const std::string& encoding, bool lenient);

}  // namespace engine_paths::io::detail
