// Maess and Frischmuth, "Parametric quadratic splines with minimal curvature".
#pragma once

#include <span>
#include <vector>

#include "numerics/vector.hpp"

namespace engine_paths::detail {

/// The derivative at each knot of the C1 quadratic spline with the least ∫|f''|², given each
/// leg's chord and parameter step. A loop with an even number of legs has in general no such
/// spline: the slopes then suit every leg but `spare_leg`.
std::vector<dvec3> quadratic_slopes(std::span<const dvec3> chords, std::span<const double> steps,
                                    bool closed, std::size_t spare_leg = 0);

}  // namespace engine_paths::detail
