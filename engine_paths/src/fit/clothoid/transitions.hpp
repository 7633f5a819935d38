// The second half of a clothoid fit: knots added inside legs, where one clothoid is not enough.
#pragma once

#include "fit/clothoid/pinned_spline.hpp"

namespace engine_paths::detail {

/// Makes curvature continuous at the pins, meets given curvatures, and spans unsolved legs.
Result<Spline> add_transitions(const FitRequest& request, PinnedSpline pinned);

}  // namespace engine_paths::detail
