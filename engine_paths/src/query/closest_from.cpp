// The closest point near a hint, found by walking the path both ways from it.
#include "query/gap.hpp"

namespace engine_paths {
namespace detail {
namespace {

class Walk {
public:
    /// `way` is 1 to go forwards and -1 to go backwards.
    Walk(const Path& path, const dvec3& point, const Jet& hint, int way)
        : best_distance(hint.at),
          best_gap(gap_of(hint)),
          data_(PathAccess::data(path)),
          point_(point),
          way_(way),
          rise_(Rise{hint.value, way * hint.slope}) {
        const std::size_t count = data_.pieces.size();
        std::size_t piece = data_.piece_at(hint.at);
        double entry = hint.at - data_.starts[piece];
        // One more than the count, to see both parts of the first piece on a loop.
        for (std::size_t seen = 0; seen <= count && cross_piece(piece, entry); ++seen) {
            const bool at_end = piece == (way > 0 ? count - 1 : 0);
            if (at_end && !data_.closed) break;
            piece = way > 0 ? (at_end ? 0 : piece + 1) : (at_end ? count : piece) - 1;
            entry = way > 0 ? 0.0 : data_.piece_length(piece);
            const double joint = before_seam(data_, data_.starts[way > 0 ? piece : piece + 1]);
            if (std::binary_search(data_.corners.begin(), data_.corners.end(), joint))
                rise_.slope = -1.0;
        }
    }

    double best_distance;
    double best_gap;

private:
    /// False once the walk is over.
    bool cross_piece(std::size_t piece, double entry) {
        const PieceSegments segments(data_, piece);
        for (int i = 0; i < segments.count(); ++i) {
            const Segment segment = segments[way_ > 0 ? i : segments.count() - 1 - i];
            // Going backwards, places are minus the distance, so that they still increase.
            const double from = std::max(way_ * entry, way_ > 0 ? segment.from : -segment.to);
            const double to = way_ > 0 ? segment.to : -segment.from;
            if (from < to && !cross_segment(segment, from, to)) return false;
        }
        return true;
    }

    bool cross_segment(const Segment& segment, double from, double to) {
        // While the gap is under the radius of curvature, once it rises it goes on rising, so most
        // of the way past a minimum needs no samples.
        const double least_bend = 1.0 - segment.curvature * hump_allowed * best_gap;
        if (rise_.slope >= 0.0 && least_bend > 0.0) {
            rise_.value += (to - from) * (rise_.slope + 0.5 * least_bend * (to - from));
            rise_.slope += least_bend * (to - from);
            sliding_ = false;
            return 2.0 * rise_.value <= square(hump_allowed * best_gap);
        }

        const double way = way_;
        const auto gap_at = [&](double place) {
            const Sample at = sample_on(data_, segment, way * place);
            return gap_jet(place, at.position - point_, way * at.tangent, at.curvature);
        };
        const double noise = gap_jet_noise(point_, best_gap, segment);
        const double tie = 1e-15 * (best_gap + largest_component(point_));
        return visit_extremes(gap_at, from, to, noise, [&](const Jet& jet) {
            rise_ = {jet.value, jet.slope};
            const double gap = gap_of(jet);
            // Near a minimum the gaps tie long before the distances do, so the slope decides.
            if (gap < best_gap - tie || (sliding_ && jet.bend > 1e-6 && gap <= best_gap + tie)) {
                best_gap = gap;
                best_distance = path_distance(data_, segment, way * jet.at);
                sliding_ = jet.slope < -tie;
            } else {
                sliding_ = false;
            }
            return gap <= hump_allowed * best_gap + tie;
        });
    }

    const PathData& data_;
    dvec3 point_;
    int way_;
    /// Lower bounds on gap_jet where the walk has got to. A negative slope promises nothing.
    struct Rise {
        double value;
        double slope;
    } rise_;
    /// The best place so far is the latest, and the gap was still falling there.
    bool sliding_ = true;
};

}  // namespace
}  // namespace detail

Closest closest_from(const Path& path, const glm::dvec3& point, double hint) {
    if (!detail::can_measure_from(point)) return detail::no_closest(path);
    const detail::PathData& data = detail::PathAccess::data(path);
    const double start = data.normalised(hint);
    const Sample at = path.sample(start);
    const detail::Jet first = detail::gap_jet(start, at.position - point, at.tangent, at.curvature);
    const detail::Walk forwards(path, point, first, 1);
    const detail::Walk backwards(path, point, first, -1);
    // Where a path doubles back on itself the two tie, and agents mostly go forwards.
    const double tie = 4e-15 * (forwards.best_gap + detail::largest_component(point));
    const bool back =
        forwards.best_distance == start || backwards.best_gap < forwards.best_gap - tie;
    const double distance = detail::before_seam(data, (back ? backwards : forwards).best_distance);
    const glm::dvec3 position = path.sample(distance).position;
    return {distance, position, glm::length(position - point)};
}

}  // namespace engine_paths
