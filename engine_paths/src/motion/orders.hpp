// What the waypoints ask of a Motion's speed: where to stop, how fast to go, and in which gear.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine_paths/motion.hpp"
#include "numerics/vector.hpp"

namespace engine_paths::detail {

struct Stop {
    double distance;
    /// Seconds to stand there, >= 0.
    double hold;
    /// The last one at this place, for messages.
    std::size_t waypoint;
};

/// A value that changes in steps along the path.
template <class Value>
struct Steps {
    /// Increasing. values[i + 1] holds from edges[i], and values[0] before them all.
    std::vector<double> edges;
    std::vector<Value> values;

    /// At an edge, the value that leaves.
    Value at(double distance) const {
        return values[std::upper_bound(edges.begin(), edges.end(), distance) - edges.begin()];
    }
};

struct Orders {
    /// In order, one for each place. Corners are not among them, but changes of gear are.
    std::vector<Stop> stops;
    /// For each waypoint, the seconds from arriving at its place until its own turn comes.
    std::vector<double> delays;
    Steps<double> speed_limits;
    Steps<bool> reverse;
    /// For a replanned motion: the speed that it must start with.
    std::optional<double> start_speed;
};

/// Adds a stop with no hold at each corner that has none.
std::vector<Stop> with_corners(std::vector<Stop> stops, std::span<const double> corners);

/// `waypoints` has one for each station, or none. The law settles what their times mean.
Result<Orders> read_orders(const Path& path, std::span<const Waypoint> waypoints,
                           const TimeLaw& law);

}  // namespace engine_paths::detail
