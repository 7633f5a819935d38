#include "model/text.hpp"

#include <array>
#include <cctype>
#include <chrono>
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

std::filesystem::path from_utf8(const std::string& name) {
    return std::u8string(name.begin(), name.end());
}

std::string to_utf8(const std::filesystem::path& file) {
    const std::u8string name = file.u8string();
    return {name.begin(), name.end()};
}

std::string extension_of(const std::filesystem::path& file) {
    std::string extension = file.extension().string();
    for (char& letter : extension)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return extension;
}

std::string date_text(double seconds) {
    namespace chrono = std::chrono;
    // The calendar ends at year 32767.
    if (!(std::abs(seconds) < 1e11)) return printed("%.0f s", seconds);
    const chrono::sys_seconds moment{chrono::seconds(static_cast<long long>(std::floor(seconds)))};
    const auto midnight = chrono::floor<chrono::days>(moment);
    const chrono::year_month_day day(midnight);
    const auto second = static_cast<int>((moment - midnight).count());
    return printed("%d-%02u-%02u %02d:%02d:%02d UTC", static_cast<int>(day.year()),
                   static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()),
                   second / 3600, second / 60 % 60, second % 60);
}

}  // namespace editor
