// The exact curve at a constant offset from a centre line, by the centre line's distance.
#pragma once

#include <vector>

#include "engine_paths/lane.hpp"
#include "path/section.hpp"

namespace engine_paths::detail {

class OffsetCurve {
public:
    OffsetCurve(const Path& centre, const LaneOptions& options);

    const Path& centre() const { return centre_; }
    /// The length of the offset.
    double size() const { return glm::length(offset_); }

    /// A point of the centre line, and the way from it to the curve.
    struct Spoke {
        Sample hub;
        dvec3 offset;

        dvec3 tip() const { return hub.position + offset; }
        /// How fast the tip moves along the centre line's tangent; negative in a fold.
        double progress() const { return 1.0 - glm::dot(hub.curvature, offset); }
    };

    /// At a corner these give the side that leaves and the side that arrives.
    Spoke leaving(double distance) const;
    Spoke arriving(double distance) const;

    /// d tip / d distance at one end of a smooth stretch, which reaches at least to `inside`.
    dvec3 velocity(const Spoke& end, double distance, double inside) const;

    /// The stretches with no progress, in order. None runs through a corner.
    std::vector<Fold> bend_folds() const;

private:
    Spoke spoke(const Sample& hub, double distance) const;

    const Path& centre_;
    SectionFrames frames_;
    dvec2 offset_;
};

}  // namespace engine_paths::detail
