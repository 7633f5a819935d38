#include "model/text.hpp"

#include <array>
#include <cmath>
#include <cstdarg>
#include <cstdio>

namespace editor {

std::string printed(const char* format, ...) {
    std::array<char, 512> text{};
    va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(text.data(), text.size(), format, arguments);
    va_end(arguments);
    return text.data();
}

std::string grouped(std::size_t count) {
    if (count < 1000) return std::to_string(count);
    return grouped(count / 1000) + printed(",%03zu", count % 1000);
}

std::string rounded(double value) {
    const double size = std::abs(value);
    return size >= 1e3 && size < 1e9 ? printed("%.0f", value) : printed("%.4g", value);
}

}  // namespace editor
