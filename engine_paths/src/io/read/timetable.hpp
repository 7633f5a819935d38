// From a mission's speeds and holds to arrival times.
#pragma once

#include <optional>
#include <span>

#include "io/read/points.hpp"

namespace engine_paths::io::detail {

/// How a mission reaches one of its points, and how long it stays.
struct Visit {
    /// Metres per second, > 0, on the leg that ends here. Unset if the mission does not say.
    std::optional<double> speed;
    /// Seconds.
    double hold = 0.0;
};

/// Whether there is any speed or hold to go by.
bool is_timed(std::span<const Visit> visits);

/// Gives each point the time at which straight legs would reach it, and repeats it at the end of
/// a hold. `points` are geographic, have a home, and have one visit each.
void set_times(Points& points, std::span<const Visit> visits, Warnings& warnings);

}  // namespace engine_paths::io::detail
