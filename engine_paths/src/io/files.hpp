// The only code that touches the file system. Errors do not name the file: see in_file.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <ostream>
#include <string>

#include "engine_paths/result.hpp"

namespace engine_paths::io::detail {

/// Refuses more than max_file_bytes, from a pipe too.
Result<std::string> read_whole_file(const std::filesystem::path& file);

/// Writes a file's content, or says why not. It may stop early once the stream has failed.
using Content = std::function<std::optional<Error>(std::ostream&)>;

/// Writes and syncs a temporary file, then renames it over `file`, whose permissions it keeps.
/// Follows symbolic links. Pipes and devices, which cannot be replaced, are written directly.
std::optional<Error> replace_file(const std::filesystem::path& file, const Content& content);

/// Puts the file's name in front of the message.
Error in_file(const std::filesystem::path& file, Error error);
Error file_size_error();

}  // namespace engine_paths::io::detail
