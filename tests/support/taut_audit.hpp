// The promises of the taut and rounded curves, judged from samples and the waypoints alone. The
// waypoints must not repeat. Each audit returns the first fault that it finds, or an empty string.
#pragma once

#include <string>

#include "engine_paths/fit.hpp"
#include "support/shapes.hpp"

namespace testing {

/// How far a leg goes from its chord, and beyond its ends' z.
struct LegExtent {
    double stray = 0.0;
    double overshoot = 0.0;
};

/// Samples crowd towards the leg's ends, where a taut leg turns. NaN is kept.
LegExtent leg_extent(const engine_paths::Path& path, const Waypoints& waypoints, std::size_t leg);
/// min(chord, neighbouring chord) * sin(min(turn, 90°)), at the end that allows more.
double promised_stray(const Waypoints& waypoints, bool closed, std::size_t leg);

/// Every leg keeps to its promised stray and, with z up, to its ends' heights.
std::string audit_taut(const engine_paths::Path& path, const Waypoints& waypoints);

/// Wherever the path is straight it lies on its leg. Each station is the nearest place to its
/// point, is within `within` of it, and has the least radius around, which is at most `radius`.
std::string audit_rounded(const engine_paths::Path& path, const Waypoints& waypoints, double radius,
                          double within);

}  // namespace testing
