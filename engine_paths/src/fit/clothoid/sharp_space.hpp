// Solves the plain spline in space where legs turn so far that it has several solutions.
#pragma once

#include "fit/chain/chain.hpp"

namespace engine_paths::detail {

/// As close_gaps, for a chain with one clothoid for each leg. Gentle chains go straight to it.
std::vector<double> solve_space_chain(const FitRequest& request, ClothoidChain& chain);

}  // namespace engine_paths::detail
