// Numbers and times as text, whatever the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace engine_paths::io::detail {

/// A number as a person or a spreadsheet writes it, read under each convention. "1,234" has two
/// values; "1,5" and "1,234.5" have one; "12" has the same one twice. Values may be infinite.
struct Readings {
    std::optional<double> with_point;
    std::optional<double> with_comma;

    bool any() const { return with_point || with_comma; }
    bool ambiguous() const { return with_point && with_comma && *with_point != *with_comma; }
};

Readings read_number(std::string_view text);
/// A finite number with a decimal point or, if that is its only reading, a decimal comma.
std::optional<double> parse_number(std::string_view text);

/// Seconds since 1970 from ISO 8601, such as 2024-05-01T12:00:00.5+02:00. No zone means UTC.
/// The whole seconds are kept apart so that differences lose no digits.
struct Instant {
    double whole = 0.0;
    double fraction = 0.0;

    double since(const Instant& start) const {
        return (whole - start.whole) + (fraction - start.fraction);
    }
};
std::optional<Instant> parse_date_time(std::string_view text);
/// Seconds from h:mm:ss or m:ss, with an optional fraction, AM or PM.
std::optional<double> parse_clock(std::string_view text);

/// Appends the shortest text that reads back as exactly `value`.
void append_exact(std::string& text, double value);
std::string exact_text(double value);
/// Rounded to `decimals` places, with no exponent and no trailing zeros.
std::string fixed_text(double value, int decimals);
/// Six significant digits, for messages and labels.
std::string short_text(double value);
/// ISO 8601 in UTC, to the millisecond; nothing outside the years 1 to 9999.
std::optional<std::string> date_time_text(double seconds_since_1970);

}  // namespace engine_paths::io::detail
