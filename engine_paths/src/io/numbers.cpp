#include "io/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <limits>

#include "io/text.hpp"

namespace engine_paths::io::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view digits = "0123456789";

bool take(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

std::string_view take_digits(std::string_view& text) {
    const std::string_view run = text.substr(0, text.find_first_not_of(digits));
    text.remove_prefix(run.size());
    return run;
}

std::optional<double> parse_plain(std::string_view text) {
    double value = 0.0;
    const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (status == std::errc::invalid_argument || end != text.data() + text.size()) return {};
    if (status == std::errc::result_out_of_range) {
        const bool tiny = lower_case(text).find("e-") != std::string::npos;
        return tiny ? 0.0 : std::numeric_limits<double>::infinity();
    }
    if (std::isnan(value)) return {};
    return value;
}

std::optional<double> parse_styled(std::string_view text, std::string_view decimal_mark,
                                   std::string_view group_mark) {
    std::string plain;
    if (take(text, "-") || take(text, "\u2212") || take(text, "\u2013")) {
        plain = "-";
    } else {
        take(text, "+");
    }
    const std::string_view first = take_digits(text);
    plain += first;
    if (!first.empty() && first.size() <= 3 && first[0] != '0') {
        for (const auto mark : {group_mark, " "sv, "\u00A0"sv, "\u202F"sv, "'"sv, "\u2019"sv}) {
            if (!text.starts_with(mark)) continue;
            while (take(text, mark)) {
                const std::string_view group = take_digits(text);
                if (group.size() != 3) return {};
                plain += group;
            }
            // Nobody groups the digits of a number that has an exponent.
            if (text.find_first_of("eE") != std::string_view::npos) return {};
            break;
        }
    }
    if (take(text, decimal_mark)) {
        const std::string_view fraction = take_digits(text);
        if (fraction.empty() && decimal_mark == ",") return {};
        plain.append(".").append(fraction);
    }
    if (!text.empty() && text[0] != 'e' && text[0] != 'E') return {};
    return parse_plain(plain.append(text));
}

std::optional<int> take_integer(std::string_view& text, std::size_t fewest, std::size_t most) {
    const std::size_t length = std::min({text.find_first_not_of(digits), text.size(), most});
    if (length < fewest) return {};
    int value = 0;
    std::from_chars(text.data(), text.data() + length, value);
    text.remove_prefix(length);
    return value;
}

double take_fraction(std::string_view& text) {
    if (!take(text, ".") && !take(text, ",")) return 0.0;
    return parse_plain("0." + std::string(take_digits(text).substr(0, 18))).value_or(0.0);
}

// Seconds east of Greenwich.
std::optional<int> parse_zone(std::string_view text) {
    text = trim(text);
    if (text.empty() || text == "Z" || text == "z" || text == "UTC" || text == "GMT") return 0;
    const int sign = take(text, "+") ? 1 : take(text, "-") ? -1 : 0;
    const auto hours = take_integer(text, 2, 2);
    take(text, ":");
    const int minutes = take_integer(text, 2, 2).value_or(0);
    if (sign == 0 || !hours || !text.empty()) return {};
    return sign * (*hours * 3600 + minutes * 60);
}

template <class... Format>
void append_number(std::string& text, double value, Format... format) {
    std::array<char, 400> buffer;
    // Adding zero turns -0 into 0.
    const auto result =
        std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0.0, format...);
    text.append(buffer.data(), result.ptr);
}

}  // namespace

Readings read_number(std::string_view text) {
    if (text.empty() || text.size() > 400) return {};
    if (const auto plain = parse_plain(text)) {
        const std::size_t point = text.find('.');
        if (point == std::string_view::npos) return {plain, plain};
        if (point + 4 != text.size()) return {plain, std::nullopt};
        return {plain, parse_styled(text, ",", ".")};
    }
    return {parse_styled(text, ".", ","), parse_styled(text, ",", ".")};
}

std::optional<double> parse_number(std::string_view text) {
    text = trim(text);
    const Readings readings = read_number(text);
    if (readings.ambiguous() && text.find(',') != std::string_view::npos) return {};
    const auto value = readings.with_point ? readings.with_point : readings.with_comma;
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<Instant> parse_date_time(std::string_view text) {
    text = trim(text);
    const auto take_date_mark = [&] { return take(text, "-") || take(text, "/"); };
    const auto year = take_integer(text, 4, 4);
    take_date_mark();
    const auto month = take_integer(text, 1, 2);
    take_date_mark();
    const auto day = take_integer(text, 1, 2);
    if (!year || !month || !day || !(take(text, "T") || take(text, "t") || take(text, " "))) {
        return {};
    }
    const auto hour = take_integer(text, 1, 2);
    take(text, ":");
    const auto minute = take_integer(text, 2, 2);
    take(text, ":");
    const int second = take_integer(text, 2, 2).value_or(0);
    const double fraction = take_fraction(text);
    const auto zone = parse_zone(text);
    const auto date = std::chrono::year(*year) / *month / *day;
    if (!date.ok() || !hour || *hour > 24 || !minute || *minute > 59 || second > 60 || !zone) {
        return {};
    }
    const auto days = static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
    return Instant{days * 86400.0 + (*hour * 3600 + *minute * 60 + second - *zone), fraction};
}

std::optional<double> parse_clock(std::string_view text) {
    auto lead = take_integer(text, 1, 6);
    if (!lead || !take(text, ":")) return {};
    const auto middle = take_integer(text, 2, 2);
    const bool has_hours = take(text, ":");
    const auto last = has_hours ? take_integer(text, 2, 2) : 0;
    if (!middle || *middle > 59 || !last || *last > 60) return {};
    const double fraction = take_fraction(text);
    const std::string half = lower_case(trim(text));
    if (half == "am" || half == "pm") {
        lead = *lead % 12 + (half == "pm" ? 12 : 0);
    } else if (!half.empty()) {
        return {};
    }
    const double in_middle_units = *lead * 60.0 + *middle;
    return (has_hours || !half.empty() ? in_middle_units * 60.0 + *last : in_middle_units) +
           fraction;
}

void append_exact(std::string& text, double value) {
    append_number(text, value);
}

std::string exact_text(double value) {
    std::string text;
    append_number(text, value);
    return text;
}

std::string fixed_text(double value, int decimals) {
    std::string text;
    append_number(text, value, std::chars_format::fixed, decimals);
    if (decimals > 0) text.resize(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text == "-0" ? "0" : text;
}

std::string short_text(double value) {
    std::string text;
    append_number(text, value, std::chars_format::general, 6);
    return text;
}

std::optional<std::string> date_time_text(double seconds_since_1970) {
    namespace time = std::chrono;
    if (!(seconds_since_1970 >= -62135596800.0 && seconds_since_1970 < 253402300799.0)) return {};
    const time::sys_time<time::milliseconds> instant{
        time::milliseconds(std::llround(seconds_since_1970 * 1000.0))};
    const auto midnight = time::floor<time::days>(instant);
    const time::year_month_day date(midnight);
    const int millisecond = static_cast<int>((instant - midnight).count());
    std::array<char, 64> text{};
    std::snprintf(text.data(), text.size(), "%04d-%02u-%02uT%02d:%02d:%02d.%03dZ",
                  static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                  static_cast<unsigned>(date.day()), millisecond / 3600000,
                  millisecond / 60000 % 60, millisecond / 1000 % 60, millisecond % 1000);
    return text.data();
}

}  // namespace engine_paths::io::detail
