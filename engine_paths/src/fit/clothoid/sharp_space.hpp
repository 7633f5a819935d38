// Solves the plain spline in space where legs turn so far that it has several solutions.
#pragma once

#include "fit/spiral/chain.hpp"

namespace engine_paths::detail {

/// As close_gaps, for a chain with one link for each leg. Gentle chains go straight to it.
std::vector<double> solve_space_chain(const Course& course, Chain& chain);

}  // namespace engine_paths::detail
