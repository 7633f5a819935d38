// Where to cut a path so that the chords follow it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "path/path_data.hpp"

namespace engine_paths::detail {

struct ChordLimits {
    /// How far a chord may stray from the path.
    double tolerance;
    /// The most distance that one chord may cover.
    double max_step;
    std::size_t max_count;
};

/// Increasing distances that include all of `stops`, which increase from 0 to the length and hold
/// every corner. Nothing if there would be more than `max_count`.
std::optional<std::vector<double>> chord_ends(const PathData& data, std::span<const double> stops,
                                              const ChordLimits& limits);

}  // namespace engine_paths::detail
