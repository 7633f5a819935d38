// A lane before its loops are cut off: the whole offset curve, backward stretches included.
#pragma once

#include "mesh/lane/offset_spline.hpp"

namespace engine_paths::detail {

/// Distances on a lane.
struct LaneRange {
    double from;
    double to;
};

/// Links in order, from the starts of both paths to their ends. Where many distances on one match
/// a single distance on the other, these give the last.
double lane_distance(std::span<const Link> links, double centre);
double centre_distance(std::span<const Link> links, double lane);

struct RawLane {
    Path path;
    std::vector<Link> links;
    std::vector<Fold> folds;
    /// Where each fold lies on `path`.
    std::vector<LaneRange> fold_ranges;
};

Result<RawLane> make_raw_lane(const OffsetCurve& curve, double tolerance);

/// The parts that remain, in order, when the loops that folds make are cut off.
Result<std::vector<LaneRange>> without_loops(const RawLane& raw, const OffsetCurve& curve);

}  // namespace engine_paths::detail
