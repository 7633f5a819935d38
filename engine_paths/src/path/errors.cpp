#include "path/errors.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace engine_paths::detail {

std::string number_text(double value) {
    std::array<char, 32> text{};
    char* const first = text.data();
    return {first,
            std::to_chars(first, first + text.size(), value, std::chars_format::general, 6).ptr};
}

std::string number_text_above(double value) {
    if (!(value > 0.0) || !std::isfinite(value)) return number_text(value);
    const double digit = std::pow(10.0, std::floor(std::log10(value)) - 5.0);
    return number_text(std::ceil(value / digit - 1e-7) * digit);
}

std::string about_waypoint(std::size_t waypoint, const std::string& text) {
    return "waypoint " + std::to_string(waypoint) + ": " + text;
}

Error make_error(ErrorCode code, std::string message) {
    return {code, std::nullopt, std::move(message)};
}

Error waypoint_error(ErrorCode code, std::size_t waypoint, const std::string& text) {
    return {code, waypoint, about_waypoint(waypoint, text)};
}

}  // namespace engine_paths::detail
