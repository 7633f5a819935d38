// The second half of a clothoid fit: knots added inside legs, where one clothoid is not enough.
#pragma once

#include "fit/clothoid/rough_spline.hpp"

namespace engine_paths::detail {

/// Makes curvature continuous at the pins, meets given curvatures, and spans unsolved legs.
Result<Spline> mend(const Course& course, RoughSpline rough);

}  // namespace engine_paths::detail
