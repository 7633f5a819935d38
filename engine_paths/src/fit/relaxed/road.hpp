// A road's centre line and edges, as polylines that are fine enough to stand for the curves.
#pragma once

#include "fit/relaxed/room.hpp"

namespace engine_paths::detail::relaxed {

/// Half of the width that the margin leaves free.
struct RoadSize {
    double least;
    double mean;
};

/// Checks the widths and the margin. In the world's units.
Result<RoadSize> measure_road(std::size_t waypoint_count, const RelaxedOptions& options);

/// Sets the room's guide and knot vertices, and adds its two edges. `up` is in the world.
std::optional<Error> add_road(std::span<const Waypoint> waypoints, const Knots& knots,
                              const RelaxedOptions& options, const RoadSize& size, const dvec3& up,
                              Room& room);

}  // namespace engine_paths::detail::relaxed
