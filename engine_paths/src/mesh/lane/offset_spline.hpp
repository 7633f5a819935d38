// Follows one smooth stretch of an offset curve with a curvature-continuous spline.
#pragma once

#include <optional>
#include <vector>

#include "mesh/lane/offset_curve.hpp"

namespace engine_paths::detail {

/// Ties a distance on the centre line to one on the lane. While the first goes a fraction x of the
/// way to the next link, the second goes x + bow x (1 - x), which is exact for a plane clothoid.
struct Link {
    double centre;
    double lane;
    /// In [-1, 1].
    double bow = 0.0;
};

struct OffsetSpline {
    /// Nothing if the offset stands still, as it does at the centre of an arc.
    std::optional<Path> path;
    /// One for the start of each cubic.
    std::vector<Link> links;
};

/// The stretch has no corner or end of a fold inside. If `periodic`, it is a whole smooth loop.
Result<OffsetSpline> fit_offset(const OffsetCurve& curve, double from, double to, bool periodic,
                                double tolerance);

}  // namespace engine_paths::detail
