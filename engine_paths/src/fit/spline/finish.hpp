// Turns a finished Spline into a Fit, and keeps what a warm start needs.
#pragma once

#include "engine_paths/fit.hpp"
#include "fit/spline/spline.hpp"

namespace engine_paths::detail {

struct FitMemory {
    FitRequest request;
    /// Fit::path is the caller's to change, so the memory has its own handle.
    Path path;
    LegTable legs;
    /// Timed fits: the length asked of each leg. Empty for clothoid fits.
    std::vector<double> lengths;
    /// Timed fits: the clothoid spline through the same waypoints.
    std::shared_ptr<const Fit> untimed;
    /// Clothoid fits: the turns of more than a right angle, in order.
    std::vector<Turn> sharp_turns;

    SplineView view() const { return {PathAccess::data(path), legs}; }
};

/// Fails if the spline is not finite, which no check on the way to it should have allowed.
Result<Fit> finish_fit(FitRequest request, Spline spline, std::vector<double> lengths = {},
                       std::shared_ptr<const Fit> untimed = {});

}  // namespace engine_paths::detail
