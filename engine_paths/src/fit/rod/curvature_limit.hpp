// Reshapes the sections of a spline that turn too tightly.
#pragma once

#include <functional>

#include "fit/rod/seeds.hpp"

namespace engine_paths::detail {

/// The shape that a leg had before a small edit, if it had one. Unset for a cold fit.
using EarlierShape = std::function<std::optional<LegPlan>(std::size_t leg)>;

/// `pins` are the author's. Legs away from any fault are left as they are.
Result<Spline> keep_curvature_limit(const FitRequest& request, std::span<const Pin> pins,
                                    Spline spline, const EarlierShape& earlier);

}  // namespace engine_paths::detail
