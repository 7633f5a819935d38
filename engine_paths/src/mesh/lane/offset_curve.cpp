#include "mesh/lane/offset_curve.hpp"

#include "numerics/roots.hpp"
#include "query/segments.hpp"

namespace engine_paths::detail {
namespace {

/// An offset that just equals the radius stands still, which counts as a fold.
constexpr double least_progress = 1e-6;

}  // namespace

OffsetCurve::OffsetCurve(const Path& centre, const LaneOptions& options)
    : centre_(centre), frames_(centre, options.frames), offset_(options.right, options.above) {}

OffsetCurve::Spoke OffsetCurve::spoke(const Sample& hub, double distance) const {
    return {hub, frames_.at(distance, hub.tangent).offset(offset_)};
}

OffsetCurve::Spoke OffsetCurve::leaving(double distance) const {
    return spoke(centre_.sample(distance), distance);
}

OffsetCurve::Spoke OffsetCurve::arriving(double distance) const {
    return spoke(sample_arriving(PathAccess::data(centre_), distance), just_before(distance));
}

dvec3 OffsetCurve::velocity(const Spoke& end, double distance, double inside) const {
    // The offset keeps its length, so it can only tip forwards, which the curvature gives exactly,
    // or swing round the tangent as the frames roll.
    const double step = 1e-4 * (inside - distance);
    const dvec3 swing = glm::cross(end.hub.tangent, end.offset) / size();
    const dvec3 change = 4.0 * (leaving(distance + step).offset - end.offset) -
                         (leaving(distance + 2.0 * step).offset - end.offset);
    return end.progress() * end.hub.tangent + glm::dot(change, swing) / (2.0 * step) * swing;
}

std::vector<Fold> OffsetCurve::bend_folds() const {
    constexpr int samples = 16;
    const PathData& data = PathAccess::data(centre_);
    const auto folded_at = [&](double s) { return leaving(s).progress() <= least_progress; };
    std::vector<Fold> folds;
    const auto add = [&](double from, double to) {
        const bool carries_on = !folds.empty() && folds.back().to == from &&
                                !std::binary_search(data.corners.begin(), data.corners.end(), from);
        if (carries_on) {
            folds.back().to = to;
        } else if (from < to) {
            folds.push_back({from, to});
        }
    };
    for_each_segment(data, [&](const Segment& segment) {
        if (segment.curvature * size() < 1.0 - least_progress) return;
        const double start = path_distance(data, segment, segment.from);
        const double end = path_distance(data, segment, segment.to);
        double from = start;
        bool folded = folded_at(from);
        for (int i = 1; i <= samples; ++i) {
            const double to = std::lerp(start, end, static_cast<double>(i) / samples);
            const bool now =
                i < samples ? folded_at(to) : arriving(to).progress() <= least_progress;
            const auto changed_at = [&](double s) { return folded_at(s) != folded; };
            const double change = now == folded ? to : bisect({from, to}, changed_at).high;
            if (folded) add(from, change);
            if (now && !folded) add(change, to);
            from = to;
            folded = now;
        }
    });
    return folds;
}

}  // namespace engine_paths::detail
