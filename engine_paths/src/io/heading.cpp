#include "io/heading.hpp"

#include <numbers>

#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

struct Unit {
    std::string_view names;
    Quantity quantity;
    double size;
};

constexpr Unit known_units[] = {
    {"m metre metres meter meters", Quantity::length, 1.0},
    {"km kilometres kilometers", Quantity::length, 1e3},
    {"cm centimetres centimeters", Quantity::length, 1e-2},
    {"mm millimetres millimeters", Quantity::length, 1e-3},
    {"in inch inches", Quantity::length, 0.0254},
    {"ft foot feet", Quantity::length, 0.3048},
    {"yd yards", Quantity::length, 0.9144},
    {"mi miles", Quantity::length, 1609.344},
    {"s sec secs second seconds utc", Quantity::time, 1.0},
    {"ms msec millis millisecond milliseconds", Quantity::time, 1e-3},
    {"us \u00B5s \u03BCs usec microseconds", Quantity::time, 1e-6},
    {"ns nsec nanoseconds", Quantity::time, 1e-9},
    {"min mins minutes", Quantity::time, 60.0},
    {"h hr hours", Quantity::time, 3600.0},
    {"deg degree degrees \u00B0", Quantity::angle, std::numbers::pi / 180.0},
    {"rad radian radians", Quantity::angle, 1.0},
};

}  // namespace

bool is_one_of(std::string_view word, std::string_view list) {
    while (!list.empty()) {
        const std::size_t end = std::min(list.find(' '), list.size());
        if (list.substr(0, end) == word) return true;
        list.remove_prefix(std::min(end + 1, list.size()));
    }
    return false;
}

std::optional<double> unit_size(std::string_view unit, Quantity quantity) {
    for (const Unit& known : known_units) {
        if (known.quantity == quantity && is_one_of(unit, known.names)) return known.size;
    }
    return std::nullopt;
}

bool is_unit(std::string_view unit) {
    return unit_size(unit, Quantity::length) || unit_size(unit, Quantity::time) ||
           unit_size(unit, Quantity::angle);
}

Heading split_heading(std::string_view text) {
    const std::string lower = lower_case(trim(text.substr(0, 200)));
    std::string_view name = lower;
    Heading heading;
    const std::size_t bracket = name.find_last_of("([");
    const std::size_t gap = name.find_last_of("_ /");
    if (bracket != std::string_view::npos && (name.ends_with(')') || name.ends_with(']'))) {
        heading.unit = trim(name.substr(bracket + 1, name.size() - bracket - 2));
        name = name.substr(0, bracket);
    } else if (gap != std::string_view::npos && is_unit(name.substr(gap + 1))) {
        heading.unit = name.substr(gap + 1);
        name = name.substr(0, gap);
        if (name.ends_with(" in")) name.remove_suffix(3);
    }
    for (const char c : trim(name)) {
        if (std::string_view(" \t\n_-.:/'\"*#").find(c) == std::string_view::npos) heading.key += c;
    }
    return heading;
}

}  // namespace engine_paths::io::detail
