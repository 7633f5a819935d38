// Decides how large each fillet is, where neighbouring corners compete for the leg between them.
#pragma once

#include <span>

#include "fit/rounded/fillet.hpp"

namespace engine_paths::detail {

/// What is to happen at a knot.
struct CornerWish {
    /// 0 for no fillet; unlimited for one as wide as there is room for.
    double radius = 0.0;
    /// With no fillet: the path bends here all the same, so it needs some of each leg.
    bool bends = false;
};

/// Each knot's own `turn_radius`, or else `usual`. Ends, corners and about-turns are sharp.
std::vector<CornerWish> corner_wishes(std::span<const Waypoint> waypoints, const Knots& knots,
                                      const Polyline& polyline, const CornerWish& usual);

struct FilletRules {
    /// The most that a fillet may cut its corner.
    double within = unlimited;
    double max_curvature = unlimited;
    /// Offers the room that one corner cannot use to its neighbours. A fillet then depends on more
    /// than the two knots on each side.
    bool passes_on_room = false;
};

/// One fillet for each knot. Adds a warning to the knots' where a radius is not the one asked for,
/// and fails where none can keep to the curvature limit.
Result<std::vector<Fillet>> size_fillets(Knots& knots, const Polyline& polyline,
                                         std::span<const CornerWish> wishes,
                                         const FilletRules& rules);

}  // namespace engine_paths::detail
