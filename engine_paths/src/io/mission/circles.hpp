// A mission's loiter circles and arcs, as points that the taut curve joins into circles again.
#pragma once

#include <optional>
#include <vector>

#include "io/mission/flight.hpp"

namespace engine_paths::io::detail {

struct Loiter {
    /// At the centre. The circle's visits are copies of this.
    Visit centre;
    /// Metres; positive is clockwise.
    double radius = 0.0;
    /// The fewest to fly, >= 0.
    double turns = 0.0;
    /// At which the circle is joined. It is left at the centre's.
    double entry_height = 0.0;
};

// Each of these appends to `visits`, and returns false if that would pass max_mission_places.

/// A multirotor goes to the nearest point of the circle, and flies exactly its turns. A winged
/// vehicle joins on a tangent, and flies on until another tangent leads to `next`.
bool add_loiter(const Loiter& loiter, const std::optional<GeoPoint>& next,
                std::vector<Visit>& visits);

/// From the last visit to `end`, sweeping `angle`: clockwise, in radians, and under a whole turn.
bool add_arc(const Visit& end, double angle, std::vector<Visit>& visits);

}  // namespace engine_paths::io::detail
