// Gives legs with knots to spare a shape of low bending energy: at fixed lengths for timed fits,
// and at free lengths to keep to a curvature limit.
#pragma once

#include "fit/rod/seeds.hpp"

namespace engine_paths::detail {

struct ShapingFault {
    enum class Kind { curvature_limit, bulge, no_shape };
    /// In the request.
    std::size_t leg;
    Kind kind;
};

/// Adds the run's legs to `out`, one for each plan, or adds nothing. Directions inside the run
/// are held. `max_curvature` may be unlimited.
std::optional<ShapingFault> shape_run(const FitRequest& request, const Run& run,
                                      std::span<const LegPlan> plans, double max_curvature,
                                      Reason reason, Spline& out);

}  // namespace engine_paths::detail
