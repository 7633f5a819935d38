// What a heading means when it is not one of the usual names, judged by its words.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/read/columns.hpp"

namespace engine_paths::io::detail {

struct Meaning {
    /// Set if every word fits: "Altitude_MSL_m", "field.pose.position.x", "q_RS_w".
    std::optional<Role> plain;
    /// Set if any word suggests a height, a time or an orientation: z, time or qw.
    std::optional<Role> hint;
    /// A unit that is written as a word of the name, as in "TimeUS". Lower case.
    std::string unit;
    /// For a height.
    SourceHeights heights = SourceHeights::unknown;
};

Meaning meaning_of(std::string_view heading);

}  // namespace engine_paths::io::detail
