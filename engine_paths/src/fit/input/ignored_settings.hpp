// Warnings for the waypoint settings that a kind of curve does not honour.
#pragma once

#include "fit/input/knots.hpp"

namespace engine_paths::detail {

/// The waypoint settings that a kind of curve honours.
struct Abilities {
    const char* name;
    bool end_directions = false;
    bool inner_directions = false;
    bool weights = false;
    bool corners = false;
    bool straight_legs = false;
    bool windings = false;
    bool bulges = false;
    /// A winding sways the curve, though it is not honoured.
    bool winding_is_hint = false;
    bool turn_radii = false;
    bool cusps = false;

    bool takes_direction(const Knots& knots, std::size_t knot) const;
};

/// Adds to the knots' warnings one for each kind of setting that is given in vain.
void warn_of_ignored(std::span<const Waypoint> waypoints, const Abilities& abilities, Knots& knots);

}  // namespace engine_paths::detail
