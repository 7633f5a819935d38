// A stretch of length h, whose curvature is at most k, stays within k h² / 8 of its chord.
#include "mesh/chords.hpp"

#include "engine_paths/mesh.hpp"
#include "mesh/tolerance.hpp"
#include "query/segments.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// Radians. However loose the tolerance, a loop should not collapse to a point.
constexpr double max_chord_turn = 1.5;

double longest_step(double curvature, const ChordLimits& limits) {
    if (!(curvature > 0.0)) return limits.max_step;
    const double radius = 1.0 / curvature;
    return std::min(
        {limits.max_step, std::sqrt(8.0 * limits.tolerance * radius), max_chord_turn * radius});
}

}  // namespace

std::optional<std::vector<double>> chord_ends(const PathData& data, std::span<const double> stops,
                                              const ChordLimits& limits) {
    // A step that all but reaches a stop is stretched to it, not followed by a sliver.
    const double sliver = 1e-13 * data.length();
    std::vector<double> ends{0.0};
    ends.reserve(2 * stops.size());
    auto stop = stops.begin() + 1;
    // The longest step that the segments since the last end allow.
    double step = limits.max_step;
    for_each_segment(data, [&](const Segment& segment) {
        const double from = path_distance(data, segment, segment.from);
        const double to = path_distance(data, segment, segment.to);
        const double own_step = longest_step(segment.curvature, limits);
        step = ends.back() < from ? std::min(step, own_step) : own_step;
        while (stop != stops.end() && ends.size() <= limits.max_count) {
            double end = std::max(ends.back() + step, from);
            if (end >= *stop - sliver) end = *stop;
            if (end > to) break;
            if (end == *stop) ++stop;
            ends.push_back(end);
            step = own_step;
        }
    });
    if (ends.size() > limits.max_count) return std::nullopt;
    return ends;
}

}  // namespace detail

Result<std::vector<PolylinePoint>> to_polyline(const Path& path, double tolerance) {
    if (auto error = detail::check_tolerance(path, tolerance)) return *error;
    const detail::PathData& data = detail::PathAccess::data(path);
    const auto ends = detail::chord_ends(data, detail::smooth_run_ends(data),
                                         {tolerance, path.length(), max_output_count});
    if (!ends) return detail::too_many("points", "use a larger tolerance");

    std::vector<PolylinePoint> points;
    points.reserve(ends->size());
    for (const double distance : *ends)
        points.push_back({distance, path.sample(distance).position});
    if (path.closed()) points.back().position = points.front().position;
    return points;
}

}  // namespace engine_paths
