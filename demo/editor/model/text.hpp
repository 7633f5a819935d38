#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace editor {

/// As printf would print it.
#ifdef __MINGW32__
[[gnu::format(gnu_printf, 1, 2)]]
#else
[[gnu::format(printf, 1, 2)]]
#endif
std::string printed(const char* format, ...);
/// With commas between the thousands.
std::string grouped(std::size_t count);
/// About four significant digits, with no exponent at everyday sizes.
std::string rounded(double value);
/// Documents hold file names in UTF-8, whatever the system uses.
std::filesystem::path from_utf8(const std::string& name);
std::string to_utf8(const std::filesystem::path& file);
/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& file);
/// Seconds since 1970 as a date and time, in UTC.
std::string date_text(double seconds);

}  // namespace editor
