// Each smooth run of the path is halved until one cubic fits each part.
#include "engine_paths/mesh.hpp"
#include "mesh/cubic_fit.hpp"
#include "mesh/tolerance.hpp"
#include "query/segments.hpp"

namespace engine_paths {
namespace detail {
namespace {

/// The gap is only sampled, so the samples are held to this share of the tolerance.
constexpr double sampled_share = 0.8;
constexpr double length_tolerance = 0.9e-4;

struct End {
    double distance;
    Sample sample;
};

class BezierFitter {
public:
    BezierFitter(const Path& path, double tolerance)
        : path_(path),
          data_(PathAccess::data(path)),
          allowed_gap_(sampled_share * tolerance),
          noise_(position_noise(path)),
          shortest_(finest_tolerance(path)) {}

    /// False once there are too many.
    bool fit(const End& start, const End& end) {
        const double length = end.distance - start.distance;
        // A third of the length, with the correction that suits a circular arc.
        const dvec3 turn = end.sample.tangent - start.sample.tangent;
        const double handle = length / 3.0 * (1.0 + glm::dot(turn, turn) / 48.0);
        const dvec3 leaving = handle * start.sample.tangent;
        const dvec3 arriving = handle * end.sample.tangent;
        const dvec3& from = start.sample.position;
        const dvec3& to = end.sample.position;
        if (length > shortest_ &&
            !follows(hermite_cubic(to - from, 3.0 * leaving, 3.0 * arriving), start, end)) {
            const double distance = split_between(start.distance, end.distance);
            const End middle{distance, path_.sample(distance)};
            return fit(start, middle) && fit(middle, end);
        }
        beziers.push_back(
            {{from, from + leaving, to - arriving, to}, start.distance, end.distance});
        return beziers.size() <= max_output_count;
    }

    std::vector<Bezier> beziers;

private:
    /// `cubic` is relative to the start.
    bool follows(const CubicTerms& cubic, const End& start, const End& end) const {
        const double length = end.distance - start.distance;
        const double own_length = cubic_between(cubic, 0.0, 1.0).length;
        if (!(std::abs(own_length - length) <= length_tolerance * length + shortest_)) return false;

        const auto near_at = [&](double distance) {
            const dvec3 point = path_.sample(distance).position - start.sample.position;
            return foot_on_cubic(cubic, point, (distance - start.distance) / length).gap <=
                   allowed_gap_ + noise_;
        };
        for (const double eighth : {4.0, 2.0, 6.0, 3.0, 5.0, 1.0, 7.0}) {
            if (!near_at(start.distance + length * eighth / 8.0)) return false;
        }
        // Short pieces could hide a wiggle between those samples.
        const std::size_t first = data_.piece_at(start.distance);
        for (std::size_t i = first; data_.starts[i] < end.distance; ++i) {
            const double from = std::max(data_.starts[i], start.distance);
            const double to = std::min(data_.starts[i + 1], end.distance);
            if (to - from == length) break;
            if (!near_at(std::lerp(from, to, 0.3)) || !near_at(std::lerp(from, to, 0.7)) ||
                !near_at(to)) {
                return false;
            }
        }
        return true;
    }

    /// A join of two pieces if there is one near the middle, since the path is less smooth there.
    double split_between(double from, double to) const {
        const double middle = 0.5 * (from + to);
        const std::size_t piece = data_.piece_at(middle);
        const double before = data_.starts[piece];
        const double after = data_.starts[piece + 1];
        const double join = middle - before < after - middle ? before : after;
        return std::abs(join - middle) < 0.3 * (to - from) ? join : middle;
    }

    const Path& path_;
    const PathData& data_;
    double allowed_gap_;
    double noise_;
    double shortest_;
};

}  // namespace
}  // namespace detail

Result<std::vector<Bezier>> to_beziers(const Path& path, double tolerance) {
    if (auto error = detail::check_tolerance(path, tolerance)) return *error;
    const detail::PathData& data = detail::PathAccess::data(path);
    const std::vector<double> ends = detail::smooth_run_ends(data);
    detail::BezierFitter fitter(path, tolerance);
    for (std::size_t i = 1; i < ends.size(); ++i) {
        detail::End end{ends[i], detail::sample_arriving(data, ends[i])};
        // Neighbours share their point to the last bit.
        end.sample.position = path.sample(detail::before_seam(data, ends[i])).position;
        if (!fitter.fit({ends[i - 1], path.sample(ends[i - 1])}, end)) {
            return detail::too_many("Béziers", "use a larger tolerance");
        }
    }
    return std::move(fitter.beziers);
}

}  // namespace engine_paths
