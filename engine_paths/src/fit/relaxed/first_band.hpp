// The curve that relaxing starts from.
#pragma once

#include "fit/relaxed/band.hpp"
#include "fit/relaxed/room.hpp"

namespace engine_paths::detail::relaxed {

/// Why there is no path: `text` completes "the leg from waypoint 3 ...".
struct Refusal {
    ErrorCode code = ErrorCode::no_solution;
    double along = 0.0;
    std::string text;
};

/// The most spans in a band. Each takes about 3 kB while it is relaxed.
inline constexpr std::size_t most_spans = 4'000'000;

/// Fills in the knots and controls of a band whose anchors are set, with a curve that follows the
/// guide on the same side of every obstacle. A closed band starts at its first anchor, if it has
/// one. The curve need not be in the room.
std::optional<Refusal> lay_first_band(const Room& room, Band& band);

}  // namespace engine_paths::detail::relaxed
