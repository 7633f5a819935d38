// A rounded path's legs are straight, so to make a cusp they must first come into line. A knot is
// added on each side of the cusp, both at one place, and the spur between them is driven in and
// out. The added corners are rounded like any other.
#pragma once

#include "fit/input/request.hpp"
#include "fit/rounded/sizing.hpp"

namespace engine_paths::detail {

/// Adds to the request's knots some that own no waypoint. Its controls are then out of date.
void add_cusp_spurs(FitRequest& request, const RoundedOptions& options);

}  // namespace engine_paths::detail
