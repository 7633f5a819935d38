// The name and the unit in a column's heading, or in a channel's name.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace engine_paths::io::detail {

struct Heading {
    /// Lower case, without spaces or punctuation: "Pos. X (m)" gives "posx".
    std::string key;
    /// Lower case; empty if there is none.
    std::string unit;
};

/// Takes "x (m)" and "x [m]" with any unit, and "x_m", "x m", "x/m" and "x in m" with known ones.
Heading split_heading(std::string_view text);

enum class Quantity { length, time, angle };

/// The unit in metres, seconds or radians, if it is a known one for that quantity.
std::optional<double> unit_size(std::string_view unit, Quantity quantity);
bool is_unit(std::string_view unit);

/// Whether the word is one of those in a list with spaces between them.
bool is_one_of(std::string_view word, std::string_view list);

}  // namespace engine_paths::io::detail
