// Reshapes the stretches of a spline that turn too tightly.
#pragma once

#include "fit/course/pins.hpp"
#include "fit/course/spline.hpp"

namespace engine_paths::detail {

/// `pins` are the author's. Legs away from any fault are left as they are.
Result<Spline> keep_curvature_limit(const Course& course, std::span<const Pin> pins, Spline spline);

}  // namespace engine_paths::detail
