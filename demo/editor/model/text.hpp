#pragma once

#include <cstddef>
#include <string>

namespace editor {

/// As printf would print it.
[[gnu::format(printf, 1, 2)]] std::string printed(const char* format, ...);
/// With commas between the thousands.
std::string grouped(std::size_t count);
/// About four significant digits, with no exponent at everyday sizes.
std::string rounded(double value);

}  // namespace editor
